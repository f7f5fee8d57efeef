units += {
  'fdb': files(
    'arrangement.cpp',
    'columns.cpp',
    'contents.cpp',
    'cursor.cpp',
    'directory.cpp',
    'edit.cpp',
    'edited_table.cpp',
    'format.cpp',
    'hash.cpp',
    'key_hashes.cpp',
    'survey.cpp',
    'writer.cpp',
  ),
}
decoder_test_sources += files('hash_test.cpp')
