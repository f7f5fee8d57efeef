#include "decoders/formats/fdb/edited_table.h"

#include "decoders/base/ascii.h"

namespace legacy::fdb {
namespace {

TableContents& existing_table(Contents& contents, const Options& options) {
  TableContents* table = find_table(contents, options);
  if (table == nullptr) {
    fail(Fault::usage, "it has no table '", options.value(kTable).value_or(""),
         "'; table= names one, and columns= adds one");
  }
  return *table;
}

}  // namespace

TableContents* find_table(Contents& contents, const Options& options) {
  const auto name_of = [&](size_t index) {
    const TableContents& table = contents.tables[index];
    return table.is_dropped ? std::nullopt : std::optional(table.name);
  };
  const std::optional<size_t> chosen = choose_table(contents.tables.size(), name_of, options);
  return chosen ? &contents.tables[*chosen] : nullptr;
}

Value value_of(const Cell& cell, Tag column, ValueBuilder& values) {
  const Value value = is_text(cell.tag) ? values.text(ByteView(cell.text()))
                                        : number_in(cell.tag, cell.content.bits);
  return column_type_of(cell.tag) == column_type_of(column)
             ? value
             : with_affinity(value, column_type_of(column), values);
}

// A rollback may take rows away while it is open.
class EditedTable::EditedCursor final : public Cursor {
 public:
  explicit EditedCursor(const EditedTable& table)
      : path_(table.path_),
        table_(table.table_),
        values_(*table.schema_.encoding.encoding, table.options_) {}

  size_t load(Range records, Row* rows) override {
    size_t count = 0;
    for (auto record = static_cast<size_t>(records.first);
         record < std::min<uint64_t>(records.end, table_.is_erased.size()); ++record) {
      rows[count] = {{}, record};
      count += table_.is_erased[record] ? 0 : 1;
    }
    return count;
  }

  Value cell(const Row& row, size_t column) override {
    return row.record < table_.is_erased.size()
               ? value_of(table_.row(static_cast<size_t>(row.record))[column],
                          table_.columns[column].tag, values_)
               : Value();
  }

  void verify() override {}
  RecordPlace place(uint64_t record) override { return {path_, record}; }

 private:
  const std::string& path_;
  const TableContents& table_;
  ValueBuilder values_;
};

EditedTable::EditedTable(std::string path, std::shared_ptr<Contents> all, Options options)
    : RowidKeeper(std::move(path), std::move(options)),
      all_(std::move(all)),
      table_(existing_table(*all_, options_)),
      hashes_(table_.columns, *encoding_for(options_).encoding) {
  schema_ = schema_of(table_.columns, options_);
}

std::unique_ptr<Cursor> EditedTable::cursor() { return std::make_unique<EditedCursor>(*this); }

bool EditedTable::locate(const KeyQuery& query, std::vector<Range>& ranges) {
  constexpr size_t kMostMistyped = 64;
  const std::vector<uint32_t>* const hashes = hashes_.find(query, record_count() / 2 + 1);
  if (hashes == nullptr || table_.rows_by_key().mistyped.size() > kMostMistyped) {
    return false;
  }
  const RowsByKey& by_key = table_.rows_by_key();
  std::vector<size_t> rows = by_key.mistyped;
  for (const uint32_t hash : *hashes) {
    const auto [first, end] = by_key.hashed.equal_range(hash);
    std::for_each(first, end, [&](const auto& entry) { rows.push_back(entry.second); });
  }
  std::sort(rows.begin(), rows.end());
  std::for_each(rows.begin(), std::unique(rows.begin(), rows.end()), [&](size_t row) {
    ranges.push_back({row, uint64_t{row} + 1});
  });
  return true;
}

bool EditedTable::is_current() {
  return Edit::contents_at(place_, options_) == all_ && !table_.is_dropped;
}

}  // namespace legacy::fdb
