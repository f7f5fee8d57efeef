#include "ext/extension/query/statistics.h"

#include <algorithm>
#include <array>

namespace legacy::ext {
namespace {

constexpr uint64_t kSampledPairs = 200;

}  // namespace

const std::vector<OwnedValue>& Statistics::cells_of(Table& table, size_t column) {
  const auto [entry, is_new] = cells_.try_emplace(column);
  std::vector<OwnedValue>& cells = entry->second;
  if (!is_new || table.estimated_count() < 10 * kSampledPairs || !table.reach().is_direct() ||
      table.schema().columns[column].is_memo) {
    return cells;
  }
  try {
    const uint64_t gap = table.record_count() / kSampledPairs;
    const std::unique_ptr<Cursor> cursor = table.cursor();
    // To a cursor, these few loads are like the start of a scan: not worth touching a new mapping
    // for.
    const Range all{0, table.record_count()};
    cursor->expect_scan({&all, 1}, nullptr);
    for (uint64_t index = 0; index < 2 * kSampledPairs && gap >= 2; ++index) {
      // Not evenly, which could fall in step with the data.
      const uint64_t record = index / 2 * gap + mix_hash(index / 2, 1) % (gap - 1) + index % 2;
      Row row;
      cells.emplace_back(cursor->load_sample(record, row) ? cursor->cell(row, column) : Value());
    }
  } catch (const Error&) {
    cells.clear();  // the query will meet it, if it matters
  }
  return cells;
}

std::optional<double> Statistics::share_passing(Table& table,
                                                std::span<const Condition> conditions) {
  std::array<bool, 2 * kSampledPairs> fails{};
  for (const Condition& condition : conditions) {
    const std::vector<OwnedValue>& cells = cells_of(table, condition.column());
    if (cells.empty()) {
      return std::nullopt;
    }
    for (size_t index = 0; index < fails.size(); ++index) {
      fails[index] = fails[index] || !condition.admits_whole(cells[index].get());
    }
  }
  return (static_cast<double>(std::count(fails.begin(), fails.end(), false)) + 0.5) /
         (fails.size() + 0.5);
}

std::optional<double> Statistics::rows_per_value(Table& table, size_t column) {
  const std::vector<OwnedValue>& cells = cells_of(table, column);
  if (cells.empty()) {
    return std::nullopt;
  }
  std::map<uint64_t, double> seen;
  double like_neighbours = 0;
  double like_pairs = 0;
  bool ascends = true;
  for (size_t index = 0; index < cells.size(); index += 2) {
    const Value cell = cells[index].get();
    const Value next = cells[index + 1].get();
    if (!cell.is_null()) {
      like_neighbours += cell == next ? 1 : 0;
      like_pairs += seen[hash_key(cell, 0)]++;
      ascends = ascends && (next.is_null() ||
                            (cell.is_number() ? next.is_number() && cell.number() <= next.number()
                                              : !next.is_number() && cell.bytes() <= next.bytes()));
    }
  }
  // Where no two are alike, a column in order is likely to be the table's own key.
  const auto rows = static_cast<double>(table.estimated_count());
  constexpr double kAllPairs = kSampledPairs * (kSampledPairs - 1) / 2.0;
  const double scattered = like_pairs > 0 ? rows * like_pairs / kAllPairs
                           : ascends      ? 1
                                          : std::min(rows / kAllPairs / 2, 10.0);
  return std::max(scattered, (kSampledPairs + 1) / (kSampledPairs + 1 - like_neighbours));
}

}  // namespace legacy::ext
