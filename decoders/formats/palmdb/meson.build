format_sources += files(
  'address_books.cpp',
  'container.cpp',
  'date_books.cpp',
  'format.cpp',
  'organizer.cpp',
  'pilot_db.cpp',
  'small_organizers.cpp',
  'text_applications.cpp',
)
