common_sources = files(
  'outputs/csv/csv_folder_sink.cpp',
  'outputs/csv/csv_sink.cpp',
  'outputs/excel/excel_sink.cpp',
  'outputs/excel/workbook.cpp',
  'outputs/excel/zip_writer.cpp',
  'outputs/fdb/fdb_sink.cpp',
  'outputs/json/json_sink.cpp',
  'outputs/postgres/postgres_sink.cpp',
  'outputs/postgres/row_size.cpp',
  'outputs/registry.cpp',
  'outputs/screen/screen_sink.cpp',
  'outputs/sqlite/sqlite_sink.cpp',
  'rows/cell.cpp',
  'rows/copy.cpp',
  'rows/database.cpp',
  'rows/heading.cpp',
  'rows/sink.cpp',
  'rows/typed.cpp',
  'support/notes.cpp',
  'support/output.cpp',
  'support/system.cpp',
  'support/text.cpp',
)
command_main = files('command/main.cpp')
command_sources = files(
  'command/attached.cpp',
  'command/changes.cpp',
  'command/commands.cpp',
  'command/convert.cpp',
  'command/progress.cpp',
  'command/views.cpp',
)
page_sources = files('web/bridge.cpp')
python_sources = files('python/sqlite_legacy/__init__.py', 'python/sqlite_legacy/frames.py', 'python/sqlite_legacy/py.typed')
