#include "ext/extension/functions/destination.h"
#include "ext/extension/host/statement.h"

namespace legacy::ext {

int64_t attach(Connection& connection, SqlValues values) {
  const Request request(connection, values, Option::Scope::folder);
  Destination destination(connection.db, request, "temp");
  int64_t attached = 0;
  for (const ListedTable& table : tables_to_attach(request.path, request.options)) {
    // Trying first tells a table that does not open from a database that cannot take one.
    std::shared_ptr<Table> opened;
    try {
      opened = table.open(request.options);
    } catch (const Error&) {
      continue;
    }
    Statement(connection.db, destination.creation(table, destination.claim_name(table))).step();
    ++attached;
  }
  return attached;
}

}  // namespace legacy::ext
