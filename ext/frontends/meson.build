common_sources = files(
  'common/cell.cpp',
  'common/copy.cpp',
  'common/csv_sink.cpp',
  'common/database.cpp',
  'common/excel_sink.cpp',
  'common/output.cpp',
  'common/postgres_sink.cpp',
  'common/report.cpp',
  'common/screen_sinks.cpp',
  'common/sink.cpp',
  'common/sqlite_sink.cpp',
  'common/system.cpp',
  'common/text.cpp',
  'common/workbook.cpp',
  'common/zip_writer.cpp',
)
command_main = files('command/main.cpp')
command_sources = files(
  'command/catalog.cpp',
  'command/commands.cpp',
  'command/convert.cpp',
  'command/convert_to_fdb.cpp',
  'command/progress.cpp',
  'command/views.cpp',
)
page_sources = files('web/bridge.cpp')
python_sources = files('python/sqlite_legacy/__init__.py', 'python/sqlite_legacy/frames.py', 'python/sqlite_legacy/py.typed')
