#include "ext/frontends/structure/declarations.h"

#include "decoders/base/ascii.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

struct TableColumns {
  size_t table = 0;
  std::vector<size_t> columns;
};

// A table's name may itself hold the `mark` that follows it.
TableColumns columns_in(std::string_view text, char mark, const Application& application,
                        const std::string& flag) {
  std::optional<size_t> found;
  size_t end = 0;
  for (size_t at = text.find(mark); at != std::string_view::npos; at = text.find(mark, at + 1)) {
    for (size_t place = 0; place < application.tables.size(); ++place) {
      if (without_case(application.tables[place].name) ==
          without_case(legacy::trimmed(text.substr(0, at)))) {
        found = place;
        end = at + 1;
      }
    }
  }
  if (!found) {
    throw WrongCall(flag + ": " + std::string(text.substr(0, text.find(mark))) +
                    " is none of the tables; `sqlite-legacy tables` lists the names");
  }
  TableColumns named{*found};
  const AppTable& table = application.tables[*found];
  for (const std::string& name : split_at_commas(text.substr(end))) {
    const std::optional<size_t> column = table.column_named(name);
    if (!column || std::count(named.columns.begin(), named.columns.end(), *column) > 0) {
      throw WrongCall(legacy::concat(flag, ": ", table.name,
                                     column ? " has only one column " : " has no column ",
                                     enclosed(name, '\'')));
    }
    named.columns.push_back(*column);
  }
  return named;
}

}  // namespace

void declare_keys(const std::vector<std::string>& keys, Application& application) {
  for (const std::string& text : keys) {
    if (text.find('=') == std::string::npos) {
      throw WrongCall("--key takes TABLE=COLUMNS, not " + text);
    }
    const TableColumns key = columns_in(text, '=', application, "--key " + text);
    std::vector<Key>& own = application.tables[key.table].keys;
    // Of several for one table, the first stays the primary key.
    const bool has_given =
        std::any_of(own.begin(), own.end(), [](const Key& each) { return each.file.empty(); });
    for (Key& each : own) {
      each.role = each.role == Key::Role::primary && !has_given ? Key::Role::unique : each.role;
    }
    own.push_back(
        {.role = has_given ? Key::Role::unique : Key::Role::primary, .columns = key.columns});
  }
}

void declare_relations(const std::vector<std::string>& relations, Application& application) {
  for (const std::string_view text : relations) {
    const size_t equals = text.find('=');
    if (equals == std::string_view::npos || text.find('.') > equals || text.rfind('.') < equals) {
      throw WrongCall(legacy::concat("--relation takes CHILD.COLUMNS=PARENT.COLUMNS, not ", text));
    }
    const std::string flag = legacy::concat("--relation ", text);
    const TableColumns child = columns_in(text.substr(0, equals), '.', application, flag);
    const TableColumns parent = columns_in(text.substr(equals + 1), '.', application, flag);
    if (child.columns.size() != parent.columns.size()) {
      throw WrongCall(flag + ": both sides must have as many columns");
    }
    application.tables[child.table].relations.push_back(
        {.columns = child.columns,
         .parent_name = application.tables[parent.table].name,
         .parent = parent.table,
         .parent_columns = parent.columns,
         .is_given = true});
  }
}

}  // namespace frontend
