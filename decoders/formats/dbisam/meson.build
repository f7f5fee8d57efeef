format_sources += files(
  'blobs.cpp',
  'cursor.cpp',
  'format.cpp',
  'header.cpp',
  'md5.cpp',
)
decoder_test_sources += files('md5_test.cpp')
