format_sources += files(
  'cursor.cpp',
  'directory.cpp',
  'format.cpp',
  'hash.cpp',
  'survey.cpp',
)
decoder_test_sources += files('hash_test.cpp')
