units += {
  'ground': files(
    'base/crc32.cpp',
    'base/dates.cpp',
    'base/numbers.cpp',
    'text/encoding.cpp',
    'text/guess.cpp',
    'text/languages.cpp',
    'text/system_converter_@0@.cpp'.format(platform),
    'text/text_decoder.cpp',
    'text/text_encoder.cpp',
    'text/utf8.cpp',
    'storage/file_@0@.cpp'.format(platform),
    'storage/file_slot.cpp',
    'storage/glob.cpp',
    'storage/journal.cpp',
    'storage/mapping_@0@.cpp'.format(platform),
    'storage/new_files.cpp',
    'storage/open_files.cpp',
    'storage/page_store.cpp',
    'storage/paths.cpp',
    'storage/pending_file.cpp',
    'storage/reader.cpp',
    'storage/recovery.cpp',
    'storage/source.cpp',
    'storage/transaction.cpp',
    'storage/watch.cpp',
  ) + (platform == 'posix' ? files('storage/closing_posix.cpp') : []),
  'framework': files(
    'contract/options.cpp',
    'contract/schema.cpp',
    'parts/record_area.cpp',
    'parts/side_file.cpp',
    'parts/value_builder.cpp',
    'catalog/check.cpp',
    'catalog/formats.cpp',
    'catalog/inventory.cpp',
    'catalog/pattern_table.cpp',
  ),
}

decoder_test_sources = files(
  'test_main.cpp',
  'base/base_test.cpp',
  'text/text_test.cpp',
  'storage/storage_test.cpp',
)

subdir('formats')
