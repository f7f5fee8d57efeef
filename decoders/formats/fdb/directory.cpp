#include "decoders/formats/fdb/directory.h"

#include <algorithm>

#include "decoders/base/limits.h"

namespace legacy::fdb {

Directory::Directory(Reader& file) : file_(file) {
  if (file.size() >= 8) {
    count_ = word(0);
    entries_ = word(4);
  }
  if (entries_ < 8 || !file.holds(entries_, uint64_t{count_} * 8) ||
      (count_ == 0 && file.size() != 8)) {
    fail(Fault::usage,
         "not a LEGO Universe FDB file: it does not start with a directory of tables");
  }
  if (count_ > kMaxTablesInFile) {
    fail(Fault::too_big, "it claims ", count_, " tables; the limit is ", kMaxTablesInFile);
  }
}

std::string Directory::name_at(uint32_t offset) const {
  const auto name = offset == kNone ? ByteView() : file_.terminated(offset, '\0', kMaxNameBytes);
  if (!name) {
    fail(Fault::damaged, "the name at offset ", offset, " runs past the end of the file");
  }
  return std::string(name->chars());
}

std::string Directory::stored_name(uint32_t index) const {
  return name_at(word(uint64_t{word(entries_ + uint64_t{index} * 8)} + 4));
}

StoredTable Directory::table(uint32_t index) const {
  const uint64_t schema = word(entries_ + uint64_t{index} * 8);
  const uint64_t hash_table = word(entries_ + uint64_t{index} * 8 + 4);
  const uint32_t column_count = word(schema);
  if (column_count > kMaxColumns) {
    fail(Fault::too_big, "the table claims ", column_count, " columns; the limit is ", kMaxColumns);
  }
  StoredTable table;
  for (uint64_t column = word(schema + 8); table.columns.size() < column_count; column += 8) {
    table.columns.push_back({static_cast<Tag>(word(column)), name_at(word(column + 4))});
  }
  if (hash_table != kNone) {
    table.buckets = word(hash_table + 4);
    table.bucket_count = table.buckets == kNone ? 0 : word(hash_table);
  }
  return table;
}

// There is no signature, so one of the first tables must make sense.
bool looks_like_fdb(Reader& file) {
  const auto is_sound = [](const Directory& directory, uint32_t index) {
    const std::string name = directory.stored_name(index);
    const StoredTable table = directory.table(index);
    return !name.empty() &&
           std::none_of(name.begin(), name.end(), [](char c) { return c >= 0 && c < ' '; }) &&
           std::all_of(table.columns.begin(), table.columns.end(),
                       [](const StoredColumn& column) { return column.tag <= Tag::long_text; });
  };
  for (uint32_t index = 0; index < 3; ++index) {
    try {
      const Directory directory(file);
      if (directory.size() == 0 || (index < directory.size() && is_sound(directory, index))) {
        return true;
      }
    } catch (const Error&) {
      continue;
    }
  }
  return false;
}

}  // namespace legacy::fdb
