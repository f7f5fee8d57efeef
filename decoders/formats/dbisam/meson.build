format_sources += files(
  'blobs.cpp',
  'blowfish.cpp',
  'cursor.cpp',
  'format.cpp',
  'header.cpp',
  'password.cpp',
  'structure.cpp',
)
decoder_test_sources += files('header_test.cpp', 'password_test.cpp')
