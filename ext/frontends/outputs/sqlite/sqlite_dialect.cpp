#include "ext/frontends/outputs/sqlite/sqlite_dialect.h"

#include <algorithm>

#include "ext/frontends/migration/statements.h"

namespace frontend {
namespace {

// The keywords that it does not take for a name.
constexpr std::string_view kSqliteWords =
    "add all alter and as autoincrement between case cast check collate commit constraint create "
    "current_date current_time current_timestamp default deferrable delete distinct drop else "
    "escape except exists foreign from group having if in index insert intersect into is isnull "
    "join limit not nothing notnull null on or order primary raise references returning select "
    "set table then to transaction union unique update using values when where";

std::string lawful_in_sqlite(const std::string& name, bool is_table) {
  return is_table && lower_ascii(name).starts_with("sqlite_") ? '_' + name : name;
}

bool is_whole_primary_key(const PlannedTable& table, size_t column) {
  return !table.keys.empty() && table.keys[0].role == Key::Role::primary &&
         table.keys[0].columns == std::vector{column};
}

// Empty if the columns hide all three.
std::string name_of_rowid(const PlannedTable& table) {
  for (const char* name : {"rowid", "_rowid_", "oid"}) {
    if (std::none_of(
            table.columns.begin(), table.columns.end(),
            [name](const PlannedColumn& column) { return lower_ascii(column.name) == name; })) {
      return name;
    }
  }
  return {};
}

class SqliteDialect final : public Dialect {
 public:
  const Traits& traits() const override {
    static constexpr Traits kTraits = {
        .name = "SQLite",
        .names = {.reserved_words = kSqliteWords, .lawful = lawful_in_sqlite},
        .rounds_decimals = true,
        .takes_any_value = true,
        .unchecked_relation = "is declared, but holds only for new rows"};
    return kTraits;
  }

  std::string why_text(const PlannedColumn& column) const override {
    const Offenders& rounded = column.facts.rounded;
    return rounded.count > 0 ? "SQLite's REAL would round " + rounded.words() : "";
  }

  std::string why_no_counter(const PlannedTable& table, size_t /*column*/) const override {
    return name_of_rowid(table).empty() ? "its columns hide the rowid" : "";
  }

  std::string type_of(const PlannedColumn& column, bool is_exact) const override {
    constexpr const char* kTypes[] = {"BLOB",    "TEXT", "INTEGER", "DECIMAL",   "REAL",
                                      "BOOLEAN", "DATE", "TIME",    "TIMESTAMP", "BLOB"};
    if (column.kind == Kind::text && column.length > 0) {
      return legacy::concat("VARCHAR(", column.length, ')');
    }
    return kTypes[static_cast<size_t>(column.kind)] +
           (is_exact && column.kind == Kind::decimal ? precision_of(column) : "");
  }

  std::string default_of(const PlannedColumn& column) const override {
    if (column.default_clock.empty()) {
      return literal_of(column.default_value.get(), column.kind, *this);
    }
    return column.kind == Kind::date        ? "(date('now', 'localtime'))"
           : column.default_clock == "date" ? "(datetime('now', 'localtime', 'start of day'))"
                                            : "(datetime('now', 'localtime'))";
  }

  std::string checksum_of(const PlannedColumn& column) const override {
    return "legacy_checksum(" + quoted(column.name) + ')';
  }
};

// SQLite keeps a table's text as it was written, so that is where comments go.
std::string comment_in_sql(const std::string& text) {
  return text.empty() ? "" : " -- " + harmless(text);
}

}  // namespace

const Dialect& sqlite_dialect() {
  static const SqliteDialect kDialect;
  return kDialect;
}

std::string sqlite_creation_of(const PlannedTable& table, const Plan& plan) {
  const Statements sql(sqlite_dialect(), plan);
  std::vector<std::pair<std::string, std::string>> lines;  // with their comments
  bool has_counting_key = false;
  for (size_t place = 0; place < table.columns.size(); ++place) {
    PlannedColumn column = table.columns[place];
    const bool is_counting_key = column.counts && is_whole_primary_key(table, place);
    has_counting_key = has_counting_key || is_counting_key;
    // Any other counter is filled in by a trigger, once the row is there.
    column.not_null = column.not_null && (is_counting_key || !column.counts);
    lines.emplace_back(
        sql.definition_of(column) + (is_counting_key ? " PRIMARY KEY AUTOINCREMENT" : ""),
        column.comment);
  }
  for (const PlannedKey& key : table.keys) {
    if (key.role == Key::Role::unique || (key.role == Key::Role::primary && !has_counting_key)) {
      lines.emplace_back(sql.clause_of(table, key), "");
    }
  }
  for (const PlannedRelation& relation : table.relations) {
    lines.emplace_back(sql.clause_of(table, relation), "");
  }
  std::string creation =
      "CREATE TABLE " + enclosed(table.name, '"') + " (" + comment_in_sql(table.comment);
  for (size_t left = lines.size(); const auto& [line, comment] : lines) {
    creation += legacy::concat("\n  ", line, --left > 0 ? "," : "", comment_in_sql(comment));
  }
  return creation + "\n)";
}

std::string sqlite_completion_of(const PlannedTable& table, const Plan& plan,
                                 DistinctNames& names) {
  const Statements sql(sqlite_dialect(), plan);
  const std::string name = enclosed(table.name, '"');
  const auto new_name = [&](size_t column, std::string_view ending) {
    return enclosed(names.claim(lawful_in_sqlite(
                        legacy::concat(table.name, '_', table.columns[column].name, ending), true)),
                    '"');
  };
  std::string statements;
  for (const PlannedKey& key : table.keys) {
    if (key.role == Key::Role::index) {
      statements += legacy::concat("CREATE INDEX ", new_name(key.columns[0], "_idx"), " ON ", name,
                                   ' ', sql.list_of(table, key.columns, key.descending), ";\n");
    }
  }
  for (size_t place = 0; place < table.columns.size(); ++place) {
    const std::string column = enclosed(table.columns[place].name, '"');
    const int64_t last = table.columns[place].next_value.value_or(1) - 1;
    if (table.columns[place].counts && is_whole_primary_key(table, place)) {
      const std::string text = enclosed(table.name, '\'');
      statements +=
          legacy::concat("DELETE FROM sqlite_sequence WHERE name = ", text,
                         "; INSERT INTO sqlite_sequence VALUES (", text, ", ", last, ");\n");
    } else if (const std::string rowid = name_of_rowid(table); table.columns[place].counts) {
      statements +=
          legacy::concat("CREATE TRIGGER ", new_name(place, "_counter"), " AFTER INSERT ON ", name,
                         " WHEN new.", column, " IS NULL BEGIN\n  UPDATE ", name, " SET ", column,
                         " = (SELECT max(coalesce(max(", column, "), 0), ", last, ") + 1 FROM ",
                         name, ") WHERE ", rowid, " = new.", rowid, ";\nEND;\n");
    }
  }
  return statements;
}

}  // namespace frontend
