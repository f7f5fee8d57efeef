// legacy_indexes, legacy_relations and legacy_code.

#include <deque>

#include "decoders/catalog/describer.h"
#include "decoders/tree/location.h"
#include "ext/extension/functions/destination.h"
#include "ext/extension/functions/json.h"
#include "ext/extension/functions/listings.h"

namespace legacy::ext {
namespace {

// One table that opens.
struct Subject {
  std::vector<std::string> names_of(const std::vector<size_t>& positions) const {
    std::vector<std::string> names;
    names.reserve(positions.size());
    for (const size_t position : positions) {
      names.push_back(columns.at(position).name);
    }
    return names;
  }

  Describer& describer;
  const ListedTable& listed;
  std::vector<Column> columns;
  Structure structure;
};

OwnedValue json_array_or_null(const std::vector<std::string>& texts) {
  std::string json;
  for (const std::string& text : texts) {
    json += concat(json.empty() ? '[' : ',', json_of(Value::of_text(text)));
  }
  return text_or_null(json.empty() ? json : json + ']');
}

ListingRows index_rows(const Subject& table) {
  constexpr std::string_view kKinds[] = {"primary", "unique", "index"};
  ListingRows rows;
  for (const DeclaredIndex& index : table.structure.indexes) {
    rows.push_back({text_or_null(table.listed.name), text_or_null(index.name),
                    text_or_null(kKinds[static_cast<size_t>(index.kind)]),
                    json_array_or_null(table.names_of(index.columns)),
                    text_or_null(index.expression), text_or_null(index.filter),
                    truth_value(index.descending), truth_value(index.ignores_case),
                    text_or_null(table.describer.options().as_typed(index.file)),
                    truth_value(index.is_partial)});
  }
  return rows;
}

ListingRows relation_rows(const Subject& table) {
  constexpr std::string_view kActions[] = {"ignore", "restrict", "cascade"};
  ListingRows rows;
  for (const DeclaredRelation& relation : table.structure.relations) {
    const Describer::Parent parent = table.describer.parent_in(relation, table.listed);
    std::vector<std::string> columns = table.names_of(relation.columns);
    // The child's key may go on past the parent's.
    columns.resize(parent.columns.empty() ? columns.size()
                                          : std::min(columns.size(), parent.columns.size()));
    rows.push_back({text_or_null(table.listed.name), json_array_or_null(columns),
                    text_or_null(parent.name), json_array_or_null(parent.columns),
                    text_or_null(kActions[static_cast<size_t>(relation.on_update)]),
                    text_or_null(kActions[static_cast<size_t>(relation.on_delete)]),
                    truth_value(relation.is_enforced)});
  }
  return rows;
}

ListingRows rows_of_code(const Structure& structure, const std::string& table,
                         const std::vector<Column>& columns) {
  ListingRows rows;
  for (const DeclaredCode& code : structure.code) {
    rows.push_back({text_or_null(table),
                    text_or_null(code.column ? columns.at(*code.column).name : ""),
                    text_or_null(code.kind), text_or_null(code.name),
                    code.shown_columns.empty() ? code.code : json_array_or_null(code.shown_columns),
                    text_or_null(code.message)});
  }
  return rows;
}

// A table that does not open has no rows; legacy_tables has the error.
template <class RowsFor>
RowSource each_described(std::shared_ptr<Describer> describer, RowsFor rows_for) {
  return [describer = std::move(describer), rows_for,
          next = size_t{0}]() mutable -> std::optional<ListingRows> {
    if (next == describer->tables().size()) {
      return std::nullopt;
    }
    const ListedTable& listed = describer->tables()[next++];
    const std::shared_ptr<Table> table = listed.open_if_sound(describer->options());
    return table ? rows_for({*describer, listed, table->schema().columns,
                             describer->structure_of(*table)})
                 : ListingRows();
  };
}

std::shared_ptr<Describer> describer_of_keys(const ListingCall& call) {
  const Request request(call.connection, call.arguments, Option::Scope::file);
  return std::make_shared<Describer>(tables_to_attach(request.path, request.options),
                                     request.options, true);
}

RowSource start_indexes(const ListingCall& call) {
  return each_described(describer_of_keys(call), index_rows);
}

// The rows come once every table has been seen, since any may be a parent.
RowSource start_relations(const ListingCall& call) {
  const auto children = std::make_shared<std::deque<Subject>>();
  const RowSource tables =
      each_described(describer_of_keys(call), [children](const Subject& table) {
        table.describer.remember(table.listed, table.columns, table.structure);
        if (!table.structure.relations.empty()) {
          children->push_back(table);
        }
        return ListingRows();
      });
  return [tables, children]() -> std::optional<ListingRows> {
    if (std::optional<ListingRows> rows = tables(); rows || children->empty()) {
      return rows;
    }
    ListingRows rows = relation_rows(children->front());
    children->pop_front();
    return rows;
  };
}

// The code of the tables' containers comes last, with that of containers that have no table.
RowSource start_code(const ListingCall& call) {
  const Request request(call.connection, call.arguments, Option::Scope::file);
  const auto describer = std::make_shared<Describer>(
      tables_to_attach(request.path, request.options), request.options, false);
  const auto containers = std::make_shared<std::map<std::string, const Format*>>();
  for (const auto& [path, format] : files_that_list_nothing(request.path, request.options)) {
    containers->emplace(real_path(path), format);
  }
  for (const ListedTable& table : describer->tables()) {
    if (!table.options.empty() && !table.listed_in.empty()) {
      containers->emplace(real_path(table.listed_in), table.format);
    }
  }
  const auto code_rows = [containers](const Subject& table) {
    if (!table.structure.declared_in.empty()) {
      containers->emplace(real_path(table.structure.declared_in), table.listed.format);
    }
    return rows_of_code(table.structure, table.listed.name, table.columns);
  };
  return [tables = each_described(describer, code_rows), describer,
          containers]() -> std::optional<ListingRows> {
    if (std::optional<ListingRows> rows = tables(); rows || containers->empty()) {
      return rows;
    }
    const auto container = containers->extract(containers->begin());
    return rows_of_code(describer->structure_of(container.key(), *container.mapped()), "", {});
  };
}

}  // namespace

constexpr Listing kIndexesListing = {"legacy_indexes",
                                     "table_name TEXT, name TEXT, kind TEXT, columns TEXT, "
                                     "expression TEXT, \"filter\" TEXT, descending "
                                     "INTEGER, ignores_case INTEGER, file TEXT",
                                     ", is_partial INTEGER HIDDEN", start_indexes};

constexpr Listing kRelationsListing = {
    "legacy_relations",
    "table_name TEXT, columns TEXT, parent_table TEXT, parent_columns TEXT, on_update TEXT, "
    "on_delete TEXT, enforced INTEGER",
    "", start_relations};

constexpr Listing kCodeListing = {
    "legacy_code", "table_name TEXT, column_name TEXT, kind TEXT, name TEXT, code, message TEXT",
    "", start_code};

}  // namespace legacy::ext
