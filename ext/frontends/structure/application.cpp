#include "ext/frontends/structure/application.h"

#include <algorithm>
#include <map>

#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

constexpr std::string_view kRoleNames[] = {"primary", "unique", "index"};

// The listings of one of the user's paths.
class PathReader {
 public:
  PathReader(const Database& database, std::string path, const std::string& options,
             Application& application)
      : database_(database), arguments_{std::move(path), options}, application_(application) {
    for (size_t place = 0; place < application.tables.size(); ++place) {
      if (application.tables[place].path == arguments_[0]) {
        places_.emplace(application.tables[place].listed_name, place);
      }
    }
  }

  void read_columns(bool whole) {
    for_each_row("legacy_columns",
                 std::string("table_name, name, kind, native_type, width, decimals, ") +
                     (whole ? "not_null, default_value, default_clock, next_value, caption, comment"
                            : "0, NULL, NULL, NULL, NULL, NULL"),
                 [](AppTable& table, const Query& row) {
                   const Cell& next = row.row()[9];
                   table.fields.push_back(
                       {row.text(1), legacy::kind_named(row.text(2)), row.text(3),
                        static_cast<uint32_t>(row.row()[4].integer),
                        static_cast<uint32_t>(row.row()[5].integer), row.row()[6].integer != 0,
                        OwnedCell(row.row()[7]), row.text(8),
                        next.type == Cell::Type::null ? std::nullopt : std::optional(next.integer),
                        row.text(10), row.text(11)});
                 });
  }

  void read_tables() {
    for_each_row("legacy_tables", "name, comment, structure_warnings",
                 [](AppTable& table, const Query& row) {
                   table.comment = row.text(1);
                   const std::string lines = row.text(2);
                   for (size_t start = 0, end = 0; start < lines.size(); start = end + 1) {
                     end = std::min(lines.find('\n', start), lines.size());
                     table.warnings.push_back(lines.substr(start, end - start));
                   }
                 });
  }

  void read_keys() {
    for_each_row(
        "legacy_indexes",
        R"(table_name, name, kind, columns, expression, "filter", is_partial, descending, ignores_case, file)",
        [this](AppTable& table, const Query& row) {
          const auto* role = std::find(std::begin(kRoleNames), std::end(kRoleNames), row.text(2));
          table.keys.push_back({row.text(1), static_cast<Key::Role>(role - std::begin(kRoleNames)),
                                positions_in(table, row.text(3)), row.text(4), row.text(5),
                                row.row()[6].integer != 0, row.row()[7].integer != 0,
                                row.row()[8].integer != 0, row.text(9)});
        });
  }

  void read_relations() {
    for_each_row(
        "legacy_relations",
        "table_name, columns, parent_table, parent_columns, on_update, on_delete, enforced",
        [this](AppTable& table, const Query& row) {
          Relation relation{.columns = positions_in(table, row.text(1)),
                            .parent_name = row.text(2),
                            .parent = parent_named(row.text(2)),
                            .on_update = row.text(4),
                            .on_delete = row.text(5),
                            .is_enforced = row.row()[6].integer != 0};
          if (relation.parent) {
            const AppTable& parent = application_.tables[*relation.parent];
            relation.parent_name = parent.name;
            relation.parent_columns = positions_in(parent, row.text(3));
          }
          table.relations.push_back(std::move(relation));
        });
  }

  void read_code() {
    for (Query row(database_, "SELECT * FROM main.legacy_code(?, ?)", arguments_); row.step();) {
      const Code code{row.text(1), row.text(2), row.text(3), row.text(4), row.text(5)};
      if (row.row()[0].type == Cell::Type::null) {
        // Each of a container's tables may have been named by itself.
        if (std::count(application_.code.begin(), application_.code.end(), code) == 0) {
          application_.code.push_back(code);
        }
      } else if (const auto place = places_.find(row.text(0)); place != places_.end()) {
        application_.tables[place->second].code.push_back(code);
      }
    }
  }

 private:
  // The first column is the table's name.
  template <class Use>
  void for_each_row(const std::string& listing, const std::string& columns, Use use) {
    for (Query row(database_, legacy::concat("SELECT ", columns, " FROM main.", listing, "(?, ?)"),
                   arguments_);
         row.step();) {
      if (const auto place = places_.find(row.text(0)); place != places_.end()) {
        use(application_.tables[place->second], row);
      }
    }
  }

  // The user may have named each file by itself.
  std::optional<size_t> parent_named(const std::string& name) const {
    if (const auto place = places_.find(name); place != places_.end()) {
      return place->second;
    }
    const std::filesystem::path folder = path_of(arguments_[0]).parent_path();
    for (size_t place = 0; const AppTable& table : application_.tables) {
      if (std::error_code ignored; lower_ascii(table.listed_name) == lower_ascii(name) &&
                                   path_of(table.path).parent_path() == folder &&
                                   std::filesystem::is_regular_file(path_of(table.path), ignored)) {
        return place;
      }
      ++place;
    }
    return std::nullopt;
  }

  // None unless the table has them all.
  std::vector<size_t> positions_in(const AppTable& table, const std::string& json) const {
    std::vector<size_t> positions;
    for (Query names(database_, "SELECT value FROM json_each(nullif(?, ''))", {json});
         names.step();) {
      const std::optional<size_t> position = table.column_named(names.text(0));
      if (!position) {
        return {};
      }
      positions.push_back(*position);
    }
    return positions;
  }

  const Database& database_;
  std::vector<std::string> arguments_;
  Application& application_;
  std::map<std::string, size_t> places_;
};

}  // namespace

std::string Code::title() const {
  const bool name_comes_first = kind == "trigger";
  return legacy::concat("the ", name_comes_first ? name + ' ' : "",
                        kind == "procedure" ? "procedures of" : kind,
                        name_comes_first || name.empty() ? "" : ' ' + name,
                        column.empty() ? "" : " of column " + column);
}

std::vector<std::string> AppTable::names_of(const std::vector<size_t>& columns) const {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const size_t column : columns) {
    names.push_back(fields[column].name);
  }
  return names;
}

std::optional<size_t> AppTable::column_named(std::string_view wanted) const {
  auto found = std::find_if(fields.begin(), fields.end(),
                            [&](const DeclaredField& field) { return field.name == wanted; });
  if (found == fields.end()) {
    found = std::find_if(fields.begin(), fields.end(), [&](const DeclaredField& field) {
      return without_case(field.name) == without_case(wanted);
    });
  }
  return found != fields.end() ? std::optional<size_t>(found - fields.begin()) : std::nullopt;
}

std::string Application::words_for(const AppTable& table, const Relation& relation) const {
  std::string words =
      relation.columns.empty() ? "" : '(' + joined(table.names_of(relation.columns)) + ") ";
  words += "to " + relation.parent_name;
  if (relation.parent && !relation.parent_columns.empty()) {
    words += " (" + joined(tables[*relation.parent].names_of(relation.parent_columns)) + ')';
  }
  return words;
}

std::string_view name_of(Key::Role role) { return kRoleNames[static_cast<size_t>(role)]; }

Application read_application(const Database& database, const std::vector<TableSource>& sources,
                             const std::string& options, bool whole) {
  Application application;
  std::vector<PathReader> readers;
  for (const TableSource& source : sources) {
    application.tables.push_back({source});
  }
  std::set<std::string> paths;
  for (const TableSource& source : sources) {
    if (!source.path.empty() && paths.insert(source.path).second) {
      readers
          .emplace_back(database, source.path, source.options.empty() ? options : source.options,
                        application)
          .read_columns(whole);
    }
  }
  for (PathReader& reader : readers) {
    if (whole) {
      reader.read_tables();
      reader.read_keys();
      reader.read_relations();
      reader.read_code();
    }
  }
  return application;
}

}  // namespace frontend
