#include "ext/frontends/rows/heading.h"

#include "decoders/base/ascii.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

std::vector<Field> fields_listed_by(const Database& database, std::string_view listing,
                                    const std::string& subject, bool surveys) {
  std::vector<Field> fields;
  for (Query columns(database,
                     legacy::concat("SELECT name, kind, copy_type, number_type, ",
                                    surveys ? "held_by, misfit_row, misfit" : "NULL, NULL, NULL",
                                    ", width, decimals, marks_deleted FROM main.", listing, "(?)"),
                     {subject});
       columns.step();) {
    Field& field = fields.emplace_back(Field{columns.text(0), legacy::kind_named(columns.text(1)),
                                             columns.text(2), columns.text(3)});
    field.width = static_cast<uint32_t>(columns.row()[7].integer);
    field.decimals = static_cast<uint32_t>(columns.row()[8].integer);
    field.marks_deleted = columns.row()[9].integer != 0;
    if (const Cell& row = columns.row()[5]; row.type != Cell::Type::null) {
      field.misfit = {legacy::kind_named(columns.text(4)), static_cast<uint64_t>(row.integer),
                      columns.text(6)};
    }
  }
  return fields;
}

// A file may declare any text as a type, and ours goes into SQL. Only a STRICT table's ANY converts
// nothing.
std::string plain_declaration(const std::string& type) {
  const size_t open = std::min(type.find('('), type.size());
  const bool is_plain = std::all_of(type.begin(), type.begin() + static_cast<ptrdiff_t>(open),
                                    [](char c) { return legacy::is_in_word(c) || c == ' '; }) &&
                        (open == type.size() ||
                         (type.ends_with(')') &&
                          type.find_first_not_of("0123456789, ", open + 1) == type.size() - 1));
  return is_plain && lower_ascii(type) != "any" ? type : "";
}

}  // namespace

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
  Heading heading{table, fields_listed_by(database, "legacy_table_columns",
                                          legacy::concat(schema, '.', table), surveys)};
  if (heading.fields.empty()) {
    for (Query columns(database,
                       "SELECT name, type FROM main.pragma_table_xinfo(?, ?) WHERE hidden <> 1",
                       {table, schema});
         columns.step();) {
      heading.fields.push_back({columns.text(0), Kind::any, plain_declaration(columns.text(1))});
    }
  }
  return heading;
}

Heading heading_of_query(const Database& database, const std::string& name,
                         const std::string& sql) {
  return {name, fields_listed_by(database, "legacy_query_columns", sql, false)};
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
