sqlite_units = {
  'query': files(
    'query/auto_index.cpp',
    'query/column_output.cpp',
    'query/condition.cpp',
    'query/planner.cpp',
    'query/selection.cpp',
    'query/sieve.cpp',
  ),
  'table': files(
    'host/guard.cpp',
    'host/host.cpp',
    'host/statement.cpp',
    'table/arguments.cpp',
    'table/connection.cpp',
    'table/cursor.cpp',
    'table/module.cpp',
    'table/table.cpp',
    'table/table_writer.cpp',
  ),
  'functions': files(
    'functions/attach.cpp',
    'functions/listing_module.cpp',
    'functions/listings.cpp',
    'functions/scalars.cpp',
    'entry.cpp',
  ),
}
