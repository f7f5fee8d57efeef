units += {
  'dbf': files(
    'format.cpp',
    'read/container.cpp',
    'read/datasus.cpp',
    'read/explode.cpp',
    'read/field_forms.cpp',
    'read/files.cpp',
    'read/header.cpp',
    'read/language_driver.cpp',
    'read/memo.cpp',
    'read/record_decoder.cpp',
    'read/table.cpp',
    'write/dialect.cpp',
    'write/editor.cpp',
    'write/exporter.cpp',
    'write/field_encoder.cpp',
    'write/memo_writer.cpp',
    'write/new_table.cpp',
    'write/record_writer.cpp',
  ),
}
decoder_test_sources += files('read/explode_test.cpp')
