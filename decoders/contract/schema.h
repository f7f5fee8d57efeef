#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/kinds.h"
#include "decoders/text/encoding.h"

// How a table describes itself.
namespace legacy {

// Besides NULL, an `integer` column may hold reals, numeric columns may hold text that does not
// parse as the file's type, and a `text` column may hold blobs.
enum class ColumnType : uint8_t { integer, real, text, blob, any };

struct Column {
  std::string name;
  ColumnType type = ColumnType::text;
  std::string native_type;
  uint32_t width = 0;
  uint32_t decimals = 0;
  bool hidden = false;
  ColumnKind kind = ColumnKind::any;
  bool is_memo = false;     // its values lie elsewhere, so `width` does not limit them
  std::string import_type;  // for a copy's declaration, where the format's users expect their own

  bool marks_deleted = false;
  bool is_in_digits = false;  // a number whose `width` counts characters, not bytes

  bool operator==(const Column&) const = default;
};

ColumnType type_for(ColumnKind kind, bool numbers_as_text);
Column column_of(std::string name, ColumnKind kind, std::string native_type);
Column hidden_column(std::string name, ColumnType type);
Column deleted_column();

// Trims the names, fills in empty ones, makes them unique and enforces the column limit.
void settle_names(std::vector<Column>& columns);

// A column by which Table::locate finds records without a scan.
struct Key {
  size_t column = 0;
  std::string method;              // for query plans, as in "key hash"
  bool equality_only = true;       // false: any test on the column narrows the records
  uint64_t records_per_value = 0;  // 0: a sample must tell
  bool avoids_errors =
      false;  // some records cannot be read, and a test on it may spare a query them
};

struct Schema {
  std::vector<Column> columns;
  std::string dialect;
  EncodingChoice encoding;
  std::string modified;  // empty if the file does not say
  std::optional<Key> key;
};

}  // namespace legacy
