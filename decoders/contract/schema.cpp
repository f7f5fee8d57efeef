#include "decoders/contract/schema.h"

#include "decoders/base/bytes.h"
#include "decoders/base/limits.h"
#include "decoders/base/names.h"

namespace legacy {

ColumnType type_for(ColumnKind kind, bool numbers_as_text) {
  switch (kind) {
    case ColumnKind::any:
      return ColumnType::any;
    case ColumnKind::integer:
    case ColumnKind::boolean:
      return ColumnType::integer;
    case ColumnKind::decimal:
      return numbers_as_text ? ColumnType::text : ColumnType::real;
    case ColumnKind::real:
      return ColumnType::real;
    case ColumnKind::blob:
      return ColumnType::blob;
    default:
      return ColumnType::text;
  }
}

Column column_of(std::string name, ColumnKind kind, std::string native_type) {
  return {.name = std::move(name),
          .type = type_for(kind, false),
          .native_type = std::move(native_type),
          .kind = kind};
}

Column hidden_column(std::string name, ColumnType type) {
  Column column;
  column.name = std::move(name);
  column.type = type;
  column.hidden = true;
  return column;
}

Column deleted_column() {
  Column column = hidden_column("_deleted", ColumnType::integer);
  column.marks_deleted = true;
  return column;
}

void settle_names(std::vector<Column>& columns) {
  if (columns.size() > kMaxColumns) {
    fail(Fault::too_big, "it has ", columns.size(), " columns; the limit is ", kMaxColumns);
  }
  UniqueNames names;
  for (size_t position = 0; position < columns.size(); ++position) {
    std::string& name = columns[position].name;
    name = trimmed(ByteView(name).until('\0').chars());
    name = names.claim(name.empty() ? concat("column_", position + 1) : name);
  }
}

}  // namespace legacy
