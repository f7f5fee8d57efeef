if system == 'windows'
  system_sources = files('storage/file_windows.cpp', 'storage/mapping_windows.cpp', 'storage/process_windows.cpp', 'text/system_converter_windows.cpp')
else
  system_sources = files('storage/file_posix.cpp') + get_variable(
    'posix_stand_ins',
    files('storage/closing_posix.cpp', 'storage/mapping_posix.cpp', 'storage/process_posix.cpp', 'text/system_converter_posix.cpp'),
  )
endif

units += {
  'ground': files(
    'base/dates.cpp',
    'base/numbers.cpp',
    'text/encoding.cpp',
    'text/folding.cpp',
    'text/guess.cpp',
    'text/languages.cpp',
    'text/scoring.cpp',
    'text/text_decoder.cpp',
    'text/text_encoder.cpp',
    'text/utf8.cpp',
    'storage/errands.cpp',
    'storage/expansion.cpp',
    'storage/file_slot.cpp',
    'storage/glob.cpp',
    'storage/journal.cpp',
    'storage/mapping_trial.cpp',
    'storage/new_files.cpp',
    'storage/numbering.cpp',
    'storage/open_files.cpp',
    'storage/page_store.cpp',
    'storage/paths.cpp',
    'storage/patience.cpp',
    'storage/pending_file.cpp',
    'storage/reader.cpp',
    'storage/recovery.cpp',
    'storage/replacement.cpp',
    'storage/scratch.cpp',
    'storage/sorter.cpp',
    'storage/source.cpp',
    'storage/transaction.cpp',
    'storage/watch.cpp',
    'storage/workers.cpp',
    'storage/zip.cpp',
    'storage/zip_directory.cpp',
    'storage/zip_methods.cpp',
  ) + system_sources,
  'framework': files(
    'contract/options.cpp',
    'contract/schema.cpp',
    'parts/record_area.cpp',
    'parts/sampling.cpp',
    'parts/side_file.cpp',
    'parts/value_builder.cpp',
    'catalog/check.cpp',
    'catalog/formats.cpp',
    'catalog/hints.cpp',
    'catalog/inventory.cpp',
    'catalog/pattern_cursor.cpp',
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
