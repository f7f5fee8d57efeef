command_main = files('main.cpp')
command_sources = files(
  'catalog.cpp',
  'cell.cpp',
  'commands.cpp',
  'convert.cpp',
  'convert_to_fdb.cpp',
  'csv_sink.cpp',
  'database.cpp',
  'excel_sink.cpp',
  'output.cpp',
  'postgres_sink.cpp',
  'report.cpp',
  'screen_sinks.cpp',
  'sink.cpp',
  'sqlite_sink.cpp',
  'system.cpp',
  'text.cpp',
  'workbook.cpp',
  'zip_writer.cpp',
)
install_man('sqlite-legacy.1')
