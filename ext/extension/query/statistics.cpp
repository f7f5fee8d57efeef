#include "ext/extension/query/statistics.h"

#include <algorithm>

#include "decoders/contract/scan.h"

namespace legacy::ext {
namespace {

using Sample = Statistics::Sample;

constexpr uint64_t kSampledPairs = 200;
constexpr uint64_t kMostTakenWhole = 2000;

std::vector<OwnedValue> first_cells(Cursor& cursor, uint64_t count, size_t column) {
  std::vector<OwnedValue> cells(static_cast<size_t>(count));
  const Range all{0, count};
  for_each_batch(cursor, {&all, 1}, nullptr, [&](std::span<Row> rows) {
    for (const Row& row : rows) {
      cells.at(static_cast<size_t>(row.record)) = OwnedValue(cursor.cell(row, column));
    }
  });
  return cells;
}

std::vector<OwnedValue> spread_cells(Cursor& cursor, uint64_t count, size_t column) {
  const uint64_t gap = count / kSampledPairs;
  // To a cursor, these few loads are like the start of a scan: not worth touching a new mapping
  // for.
  const Range all{0, count};
  cursor.expect_scan({&all, 1}, nullptr);
  std::vector<OwnedValue> cells;
  for (uint64_t index = 0; index < 2 * kSampledPairs; ++index) {
    // Not evenly, which could fall in step with the data.
    const uint64_t record = index / 2 * gap + mix_hash(index / 2, 1) % (gap - 1) + index % 2;
    Row row;
    cells.emplace_back(cursor.load_sample(record, row) ? cursor.cell(row, column) : Value());
  }
  return cells;
}

// 0 stands for a row that has a NULL.
using KeyHashes = std::vector<uint64_t>;

double count_like_pairs(KeyHashes keys) {
  std::sort(keys.begin(), keys.end());
  double pairs = 0;
  double run = 0;
  for (size_t index = 1; index < keys.size(); ++index) {
    run = keys[index] != 0 && keys[index] == keys[index - 1] ? run + 1 : 0;
    pairs += run;
  }
  return pairs;
}

bool is_in_order(const std::vector<OwnedValue>& cells) {
  for (size_t index = 0; index + 1 < cells.size(); index += 2) {
    const Value cell = cells[index].get();
    const Value next = cells[index + 1].get();
    if (!cell.is_null() && !next.is_null() &&
        !(cell.is_number() ? next.is_number() && cell.number() <= next.number()
                           : !next.is_number() && cell.bytes() <= next.bytes())) {
      return false;
    }
  }
  return true;
}

// Equal keys may lie in runs, or scattered. `apart` has one key from each of several places.
double rows_per_sampled_key(double rows, double run_length, const KeyHashes& apart, bool in_order) {
  const auto places = static_cast<double>(apart.size());
  const double all_pairs = places * (places - 1) / 2;
  if (all_pairs == 0) {
    return rows;
  }
  // Where no two are alike, a column in order is likely to be the table's own key.
  const double like_pairs = count_like_pairs(apart);
  const double scattered = like_pairs > 0 ? rows * like_pairs / all_pairs
                           : in_order     ? 1
                                          : std::min(rows / all_pairs / 2, 10.0);
  return std::max(scattered, run_length);
}

double rows_per_key_in(Sample sample, const KeyHashes& keys, double rows, bool in_order) {
  const auto count = static_cast<double>(keys.size());
  if (sample == Sample::whole) {
    const double filled = count - static_cast<double>(std::count(keys.begin(), keys.end(), 0));
    return 1 + 2 * count_like_pairs(keys) / std::max(filled, 1.0);
  }
  KeyHashes apart;
  double like_neighbours = 0;
  const size_t step = sample == Sample::spread ? 2 : 1;
  for (size_t index = 0; index + 1 < keys.size(); index += step) {
    const bool is_like_next = keys[index] != 0 && keys[index] == keys[index + 1];
    like_neighbours += is_like_next ? 1 : 0;
    if (sample == Sample::spread || !is_like_next) {
      apart.push_back(keys[index]);
    }
  }
  const double neighbours = count / static_cast<double>(step) + 1;
  return rows_per_sampled_key(rows, neighbours / (neighbours - like_neighbours), apart, in_order);
}

}  // namespace

Sample Statistics::sample_of(Table& table) {
  if (table.reach().is_direct()) {
    return table.record_count() <= kMostTakenWhole ? Sample::whole : Sample::spread;
  }
  return table.record_count() <= 2 * kSampledPairs ? Sample::whole : Sample::head;
}

void Statistics::keep_up_with(Table& table) {
  if (cells_.empty() || table.revision() - revision_ > record_count_ / 16) {
    *this = {};
    revision_ = table.revision();
    record_count_ = table.record_count();
  }
}

const std::vector<OwnedValue>& Statistics::cells_of(Table& table, size_t column) {
  if (const auto known = cells_.find(column); known != cells_.end()) {
    return known->second;
  }
  std::vector<OwnedValue> cells;
  try {
    if (!table.schema().columns[column].is_memo) {
      const Sample sample = sample_of(table);
      const uint64_t count = sample == Sample::head ? 2 * kSampledPairs : table.record_count();
      cells =
          (sample == Sample::spread ? spread_cells : first_cells)(*table.cursor(), count, column);
    }
  } catch (const Error&) {
    cells.clear();  // the query will meet it, if it matters
  }
  return cells_[column] = std::move(cells);
}

double Statistics::share_passing(Table& table, std::span<const Condition> conditions) {
  std::vector<bool> passes(cells_of(table, conditions[0].column()).size(), true);
  for (const Condition& condition : conditions) {
    const std::vector<OwnedValue>& cells = cells_of(table, condition.column());
    for (size_t index = 0; index < std::min(passes.size(), cells.size()); ++index) {
      passes[index] = passes[index] && condition.admits_whole(cells[index].get());
    }
  }
  const double unseen = sample_of(table) == Sample::whole ? 0 : 1;
  return (static_cast<double>(std::count(passes.begin(), passes.end(), true)) + unseen) /
         (static_cast<double>(passes.size()) + unseen);
}

double Statistics::rows_per_key(Table& table, const std::vector<size_t>& columns) {
  if (const auto known = rows_per_key_.find(columns); known != rows_per_key_.end()) {
    return known->second;
  }
  KeyHashes keys(cells_of(table, columns[0]).size(), 1);
  bool in_order = columns.size() > 1;  // several columns are likely to be a key, too
  for (const size_t column : columns) {
    const std::vector<OwnedValue>& cells = cells_of(table, column);
    in_order = in_order || is_in_order(cells);
    for (size_t index = 0; index < std::min(keys.size(), cells.size()); ++index) {
      const Value cell = cells[index].get();
      keys[index] = cell.is_null() || keys[index] == 0 ? 0 : hash_key(cell, keys[index]) | 1;
    }
  }
  return rows_per_key_[columns] = rows_per_key_in(
             sample_of(table), keys, static_cast<double>(table.record_count()), in_order);
}

}  // namespace legacy::ext
