#pragma once

#include <map>

#include "decoders/catalog/listed_table.h"
#include "decoders/contract/structure.h"

namespace legacy {

// Tells the structure of the tables of one listing.
class Describer {
 public:
  // The other end of a relation.
  struct Parent {
    std::string name;
    std::vector<std::string> columns;  // none if they cannot be told
  };

  Describer(std::vector<ListedTable> tables, Options options, bool wants_keys)
      : tables_(std::move(tables)), options_(std::move(options)), inquiry_(wants_keys) {}

  const std::vector<ListedTable>& tables() const { return tables_; }
  const Options& options() const { return options_; }
  // It throws no Error, but has warnings.
  Structure structure_of(Table& table);
  // The code of a file that lists tables. Nothing for any other.
  Structure structure_of(const std::string& path, const Format& format);
  // Spares opening the table again, should it be a parent.
  void remember(const ListedTable& listed, const std::vector<Column>& columns,
                const Structure& structure);
  Parent parent_in(const DeclaredRelation& relation, const ListedTable& child);

 private:
  struct Keys {
    std::string name;
    std::vector<Column> columns;
    std::vector<DeclaredIndex> indexes;
  };

  const Keys& keys_of(const DeclaredRelation& relation, const ListedTable& child);

  std::vector<ListedTable> tables_;
  Options options_;
  StructureInquiry inquiry_;
  std::map<std::string, const ListedTable*> by_real_path_;
  std::map<std::string, Keys> parents_;
};

// Without deleted records, whatever the options say.
uint64_t count_rows(const ListedTable& listed, Options options);

}  // namespace legacy
