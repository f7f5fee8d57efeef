#include "ext/frontends/outputs/mysql/row_limits.h"

#include <algorithm>

#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// What InnoDB keeps in the row of a value that it may move elsewhere, at most.
constexpr size_t kMovableBytes = 42;

bool is_unlimited(const PlannedColumn& column) {
  return column.kind == Kind::blob || (column.kind == Kind::text && column.length == 0);
}

size_t declared_bytes(const PlannedColumn& column) {
  return is_unlimited(column)           ? 12
         : column.kind == Kind::text    ? 4 * column.length + 2
         : column.kind == Kind::decimal ? (column.whole_digits + column.places) / 2 + 2
         : column.kind == Kind::integer ? column.integer_bytes
         : column.kind == Kind::boolean ? 1
                                        : 8;
}

size_t bytes_in_page(const PlannedColumn& column) {
  constexpr size_t kLongestNeverMoved = 63;
  return is_unlimited(column) || column.length > kLongestNeverMoved ? kMovableBytes
                                                                    : declared_bytes(column);
}

template <class Measure>
size_t row_bytes(const PlannedTable& table, Measure measure) {
  size_t bytes = table.columns.size() / 8;
  for (const PlannedColumn& column : table.columns) {
    bytes += measure(column);
  }
  return bytes;
}

// Takes the limit off those columns that gain the most by that. False if the row still does not
// fit.
template <class Measure>
bool shrink(PlannedTable& table, const std::vector<bool>& in_keys, size_t most, Measure measure) {
  for (size_t bytes = row_bytes(table, measure); bytes > most;) {
    PlannedColumn* widest = nullptr;
    for (size_t place = 0; PlannedColumn & column : table.columns) {
      if (!in_keys[place++] && column.length > 0 &&
          measure(column) > measure(widest != nullptr ? *widest : PlannedColumn())) {
        widest = &column;
      }
    }
    if (widest == nullptr) {
      return false;
    }
    bytes -= measure(*widest) - measure(PlannedColumn());
    widest->length = 0;
  }
  return true;
}

}  // namespace

void fit_mysql_row(PlannedTable& table, const std::vector<bool>& in_keys, Plan& plan) {
  constexpr size_t kMostRowBytes = 65'000;
  constexpr size_t kMostPageBytes = 8000;
  constexpr size_t kMostInnodbColumns = 1017;
  constexpr size_t kLengthInKey = 255;
  for (size_t place = 0; PlannedColumn & column : table.columns) {
    if (in_keys[place++] && column.kind == Kind::text && column.length == 0 &&
        column.facts.longest <= kLengthInKey) {
      column.length = kLengthInKey;
    }
  }
  const std::vector<PlannedColumn> before = table.columns;
  table.is_oversized = table.columns.size() > kMostInnodbColumns ||
                       !shrink(table, in_keys, kMostPageBytes, bytes_in_page);
  if (table.is_oversized) {
    table.columns = before;
    plan.note(Finding::Sort::retyped, table,
              "it is too wide for InnoDB, so its engine is MyISAM, which has no transactions");
  }
  if (!shrink(table, in_keys, kMostRowBytes, declared_bytes)) {
    shrink(table, std::vector<bool>(in_keys.size()), kMostRowBytes, declared_bytes);
  }
  std::vector<std::string> unlimited;
  for (size_t place = 0; place < before.size(); ++place) {
    if (table.columns[place].length != before[place].length) {
      unlimited.push_back(table.heading.fields[place].name);
    }
  }
  if (!unlimited.empty()) {
    plan.note(Finding::Sort::retyped, table,
              "so that a row fits MySQL's limits, these are LONGTEXT: " + joined(unlimited));
  }
}

std::string why_no_mysql_index(const PlannedTable& table, const std::vector<size_t>& columns) {
  constexpr size_t kMostParts = 16;
  constexpr size_t kMostKeys = 62;  // of 64, to leave room for the key of a counter
  const size_t most_bytes = table.is_oversized ? 1000 : 3072;
  size_t bytes = 0;
  for (const size_t column : columns) {
    bytes += is_unlimited(table.columns[column]) ? most_bytes + 1
                                                 : declared_bytes(table.columns[column]);
  }
  return columns.size() > kMostParts || bytes > most_bytes ? "it is too long for MySQL"
         : table.keys.size() >= kMostKeys                  ? "MySQL allows no more indexes"
                                                           : "";
}

}  // namespace frontend
