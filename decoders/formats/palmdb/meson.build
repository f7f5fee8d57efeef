format_sources += files(
  'container.cpp',
  'format.cpp',
  'pilot_db.cpp',
  'text_applications.cpp',
)
