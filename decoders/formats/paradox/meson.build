format_sources += files(
  'blobs.cpp',
  'chain.cpp',
  'cursor.cpp',
  'format.cpp',
  'header.cpp',
)
