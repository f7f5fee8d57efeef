#include "decoders/catalog/describer.h"

#include "decoders/base/ascii.h"
#include "decoders/contract/scan.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/folder_names.h"
#include "decoders/tree/location.h"

namespace legacy {

Structure Describer::structure_of(Table& table) {
  const OneLookAtFolder one_look;
  Structure structure;
  structure.columns.resize(table.schema().columns.size());
  structure.try_reading("its structure", [&] { table.describe(structure, inquiry_); });
  return structure;
}

Structure Describer::structure_of(const std::string& path, const Format& format) {
  Structure structure;
  if (format.describe_file != nullptr) {
    structure.try_reading(path, [&] { format.describe_file(path, options_, structure, inquiry_); });
  }
  return structure;
}

void Describer::remember(const ListedTable& listed, const std::vector<Column>& columns,
                         const Structure& structure) {
  parents_.try_emplace(real_path(listed.path), Keys{listed.name, columns, structure.indexes});
}

// The parent need not be among the listed tables.
const Describer::Keys& Describer::keys_of(const DeclaredRelation& relation,
                                          const ListedTable& child) {
  if (by_real_path_.empty()) {
    for (const ListedTable& table : tables_) {
      if (!table.error) {
        by_real_path_.emplace(real_path(table.path), &table);
      }
    }
  }
  const auto [known, is_new] = parents_.try_emplace(real_path(relation.parent_path));
  Keys& keys = known->second;
  if (is_new) {
    const auto listed = by_real_path_.find(known->first);
    const ListedTable parent =
        listed != by_real_path_.end()
            ? *listed->second
            : ListedTable{{relation.parent_name, relation.parent_path, child.options, {}},
                          child.format};
    keys.name = parent.name;
    try {
      const std::shared_ptr<Table> table = parent.open(options_);
      keys.columns = table->schema().columns;
      keys.indexes = structure_of(*table).indexes;
    } catch (const Error&) {
      keys.columns.clear();  // legacy_tables has the error
    }
  }
  return keys;
}

Describer::Parent Describer::parent_in(const DeclaredRelation& relation, const ListedTable& child) {
  if (relation.parent_path.empty()) {
    return {relation.parent_name};
  }
  const Keys& keys = keys_of(relation, child);
  const std::string wanted = case_folded(trimmed(relation.parent_index));
  const auto index =
      std::find_if(keys.indexes.begin(), keys.indexes.end(), [&](const DeclaredIndex& each) {
        return !wanted.empty() && case_folded(each.name) == wanted;
      });
  Parent parent{keys.name};
  for (const size_t position :
       index != keys.indexes.end() ? index->columns : relation.parent_columns) {
    if (position >= keys.columns.size() || keys.columns[position].hidden) {
      return {keys.name};
    }
    parent.columns.push_back(keys.columns[position].name);
  }
  return parent;
}

uint64_t count_rows(const ListedTable& listed, Options options) {
  options.set(kDeleted, "no");
  const std::shared_ptr<Table> table = listed.open(options);
  uint64_t count = 0;
  naming_file(listed.path, [&] {
    const Range all{0, table->record_count()};
    for_each_batch(*table->cursor(), {&all, 1}, nullptr,
                   [&](std::span<Row> rows) { count += rows.size(); });
  });
  return count;
}

}  // namespace legacy
