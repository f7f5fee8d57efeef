if system == 'windows'
  system_sources = files('system/file_windows.cpp', 'system/mapping_windows.cpp', 'system/process_windows.cpp', 'text/system_converter_windows.cpp')
else
  system_sources = files('system/file_posix.cpp') + get_variable(
    'posix_stand_ins',
    files('system/closing_posix.cpp', 'system/mapping_posix.cpp', 'system/process_posix.cpp', 'text/system_converter_posix.cpp'),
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
    'system/file_slot.cpp',
    'system/file_stamp.cpp',
    'system/paths.cpp',
    'streams/disk_source.cpp',
    'streams/expansion.cpp',
    'streams/mapping_trial.cpp',
    'streams/reader.cpp',
    'streams/scratch.cpp',
    'streams/sorter.cpp',
    'streams/source.cpp',
    'streams/workers.cpp',
  ) + system_sources,
  'storage': files(
    'tree/companions.cpp',
    'tree/glob.cpp',
    'tree/location.cpp',
    'tree/patience.cpp',
    'tree/watch.cpp',
    'tree/zip.cpp',
    'tree/zip_directory.cpp',
    'tree/zip_methods.cpp',
    'commits/folder_changes.cpp',
    'commits/journal.cpp',
    'commits/new_files.cpp',
    'commits/numbering.cpp',
    'commits/open_files.cpp',
    'commits/page_store.cpp',
    'commits/pending_file.cpp',
    'commits/reader_mark.cpp',
    'commits/recovery.cpp',
    'commits/replacement.cpp',
    'commits/transaction.cpp',
    'commits/whole_file.cpp',
  ),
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
    'catalog/opening.cpp',
    'catalog/pattern_cursor.cpp',
    'catalog/pattern_table.cpp',
  ),
}

decoder_test_sources = files(
  'test_main.cpp',
  'base/base_test.cpp',
  'text/text_test.cpp',
  'system/paths_test.cpp',
  'streams/streams_test.cpp',
  'tree/glob_test.cpp',
  'tree/location_test.cpp',
  'tree/zip_directory_test.cpp',
  'commits/journal_test.cpp',
  'commits/pending_file_test.cpp',
  'commits/recovery_test.cpp',
  'commits/whole_file_test.cpp',
)

subdir('formats')
