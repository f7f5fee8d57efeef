format_sources += files(
  'blobs.cpp',
  'chain.cpp',
  'cursor.cpp',
  'format.cpp',
  'header.cpp',
  'structure.cpp',
)
decoder_test_sources += files('header_test.cpp')
