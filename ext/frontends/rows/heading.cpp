#include "ext/frontends/rows/heading.h"

#include "ext/frontends/support/text.h"

namespace frontend {

std::vector<std::string> names_in(const Heading& heading) {
  std::vector<std::string> names;
  names.reserve(heading.fields.size());
  for (const Field& field : heading.fields) {
    names.push_back(field.name);
  }
  return names;
}

Heading heading_of_table(const Database& database, const std::string& schema,
                         const std::string& table, bool surveys) {
  Heading heading{table, {}};
  for (Query columns(database,
                     std::string("SELECT name, kind, copy_type, number_type, ") +
                         (surveys ? "held_by, misfit_row, misfit" : "NULL, NULL, NULL") +
                         ", width, decimals, marks_deleted FROM main.legacy_table_columns(?)",
                     {legacy::concat(schema, '.', table)});
       columns.step();) {
    Field& field = heading.fields.emplace_back(Field{
        columns.text(0), legacy::kind_named(columns.text(1)), columns.text(2), columns.text(3)});
    field.width = static_cast<uint32_t>(columns.row()[7].integer);
    field.decimals = static_cast<uint32_t>(columns.row()[8].integer);
    field.marks_deleted = columns.row()[9].integer != 0;
    if (const Cell& row = columns.row()[5]; row.type != Cell::Type::null) {
      field.misfit = {legacy::kind_named(columns.text(4)), static_cast<uint64_t>(row.integer),
                      columns.text(6)};
    }
  }
  if (heading.fields.empty()) {
    for (Query columns(database,
                       "SELECT name, type FROM main.pragma_table_xinfo(?, ?) WHERE hidden <> 1",
                       {table, schema});
         columns.step();) {
      heading.fields.push_back({columns.text(0), Kind::any, columns.text(1)});
    }
  }
  return heading;
}

std::string select_all(const std::string& schema, const Heading& heading, bool with_rowid) {
  std::string columns = with_rowid ? "_rowid_" : "";
  for (const Field& field : heading.fields) {
    columns += (columns.empty() ? "" : ", ") + enclosed(field.name, '"');
  }
  return "SELECT " + columns + " FROM " + enclosed(schema, '"') + '.' +
         enclosed(heading.name, '"') + " NOT INDEXED";
}

}  // namespace frontend
