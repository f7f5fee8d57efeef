#include "decoders/catalog/remarks.h"

#include "decoders/contract/scan.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

void count_lost_values(const ListedTable& listed, Options options,
                       std::vector<std::string>& remarks) {
  options.raises_losses = true;
  options.strict = false;
  const std::shared_ptr<Table> table = listed.open(options);
  const std::vector<Column>& columns = table->schema().columns;
  uint64_t lost = 0;
  std::string first;
  for_each_row(*table, [&](Cursor& cursor, const Row& row) {
    for (size_t column = 0; column < columns.size(); ++column) {
      try {
        cursor.cell(row, column);
      } catch (const Error& error) {
        first = lost++ > 0 ? first
                           : concat("record ", cursor.place(row.record).record + 1, ", column ",
                                    columns[column].name, ": ", error.facts().message);
      }
    }
  });
  if (lost > 0) {
    remarks.push_back(concat(lost,
                             lost == 1 ? " memo or other value is" : " memos or other values are",
                             " lost, and read as NULL; the first is in ", first));
  }
}

// For damage that no count shows, such as a wrong checksum.
void name_damage(const ListedTable& listed, Options options, std::vector<std::string>& remarks) {
  options.salvage = false;
  try {
    for_each_row(*listed.open(options), [](Cursor&, const Row&) {});
  } catch (const Error& error) {
    remarks.push_back("rows may be lost or wrong: " + error.facts().message);
  }
}

}  // namespace

std::vector<std::string> remarks_on(const ListedTable& listed, Table& table,
                                    const Options& options) {
  std::vector<std::string> remarks = table.remarks();
  if (options.salvage) {
    try {
      if (remarks.empty()) {
        name_damage(listed, options, remarks);
      }
      count_lost_values(listed, options, remarks);
    } catch (const Error& error) {
      remarks.emplace_back(error.what());
    }
  }
  if (listed.is_backup) {
    remarks.insert(remarks.begin(), concat("it is a backup, ", file_name_of(listed.listed_in),
                                           ", so its rows may be old"));
  }
  return remarks;
}

}  // namespace legacy
