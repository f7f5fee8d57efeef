format_sources += files(
  'address_books.cpp',
  'container.cpp',
  'date_books.cpp',
  'db_record.cpp',
  'edit.cpp',
  'format.cpp',
  'new_db.cpp',
  'organizer.cpp',
  'pilot_db.cpp',
  'small_organizers.cpp',
  'text_applications.cpp',
  'writer.cpp',
)
