#include "ext/extension/query/selection.h"

#include <algorithm>

namespace legacy::ext {

void Selection::choose(const Query& query) {
  entries_ = {};
  cursor_ = &decoder_;
  bounds_ = query.records;
  descending_ = query.plan.descending;
  Table& table = *snapshot_.table;
  const std::optional<Key>& key = table.schema().key;
  // An index finds less than a file does, but a file's own look-up is better than an index.
  const bool index_first = key && !key->equality_only;
  bool indexed = index_first && choose_by_index(query, false);
  if (!indexed && !locate_by_key(table, query.conditions, ranges_)) {
    // Users expect a look-up on a key, so where the file's own fails they get an index at once.
    const bool keyed =
        key && std::any_of(query.conditions.begin(), query.conditions.end(),
                           [&](const Condition& each) { return each.column() == key->column; });
    indexed = !index_first && choose_by_index(query, keyed);
    ranges_.assign(1, bounds_);
  }
  if (indexed || (query.is_repeat && !is_direct_ && choose_copies(query))) {
    ranges_.clear();
  }
  choose_ranges();
}

void Selection::choose_ranges() {
  uint64_t records = 0;
  for (Range& range : ranges_) {
    range = range.within(bounds_);
    records += range.size();
  }
  std::erase_if(ranges_, [](const Range& range) { return range.empty(); });
  const bool scans = records >= kBatchRecords;
  if (scans || std::exchange(scanning_, false)) {
    scanning_ = scans;
    decoder_.expect_scan(std::span(ranges_).first(scans ? ranges_.size() : 0),
                         descending_ ? nullptr : context_.workers);
  }
  if (!descending_) {
    std::reverse(ranges_.begin(), ranges_.end());
  }
}

// An inner loop or a subquery that no index can serve would expand the table, or open its files,
// for each outer row. So the one is expanded for good, and the other copied to an index without
// keys.
bool Selection::choose_copies(const Query& query) {
  constexpr uint64_t kRescansWorthACopy = 3;
  Table& table = *snapshot_.table;
  for (const Range& range : ranges_) {
    snapshot_.rescanned += range.within(bounds_).size();
  }
  if (snapshot_.rescanned < kRescansWorthACopy * table.record_count()) {
    return false;
  }
  table.expect_rescans();
  if (table.reach().is_direct() || bounds_.size() <= table.record_count() / 2) {
    return false;
  }
  shape_.clear();
  others_.clear();
  for (const Condition& condition : query.conditions) {
    others_.push_back(&condition);
  }
  return use_index(query, 0, 0, nullptr);
}

// One index serves all the single equalities that vary, as none is known to be the selective one;
// failing those, the constant ones; failing those, a list, which is returned.
const Condition* Selection::choose_shape(const Query& query, uint64_t& hash) {
  const std::optional<Key>& key = snapshot_.table->schema().key;
  const auto rank = [&](const Condition& condition) {
    if (!condition.has_keys() ||
        (key && !key->equality_only && condition.column() == key->column)) {
      return 0;
    }
    return condition.key_count() > 1 ? 1 : condition.is_constant() ? 2 : 3;
  };
  int best = 1;
  for (const Condition& condition : query.conditions) {
    best = std::max(best, rank(condition));
  }
  const Condition* list = nullptr;
  for (const Condition& condition : query.conditions) {
    if (rank(condition) != best || list != nullptr) {
      others_.push_back(&condition);
      continue;
    }
    shape_.push_back({condition.column(), condition.matching()});
    hash = hash_key(condition.key(0), hash);
    list = best == 1 ? &condition : nullptr;
  }
  return list;
}

// SQLite does not tell the columns from the 64th on apart, nor a join from a parameter. The
// statement's words are a first guess, which spares a scan; the IndexStore learns what it missed.
void Selection::study(const Plan& plan) {
  constexpr size_t kLastBit = 63;
  const std::string sql = running_sql(context_.db);
  const std::vector<Column>& columns = snapshot_.table->schema().columns;
  const auto is_named = [&](const Column& column) {
    return sql.find(lowered(column.name)) != std::string::npos;
  };
  const bool wants_all = columns.size() > kLastBit &&
                         std::none_of(columns.begin() + kLastBit, columns.end(), is_named);
  columns_used_ = {};
  for (size_t column = 0; column < columns.size(); ++column) {
    if ((plan.columns_used >> std::min(column, kLastBit) & 1) != 0 &&
        (column < kLastBit || wants_all || is_named(columns[column]))) {
      columns_used_.add(column);
    }
  }
  seems_a_join_ =
      sql.find("join") != std::string::npos || sql.find("select") != sql.rfind("select");
  studied_ = &plan;
}

bool Selection::choose_by_index(const Query& query, bool wants_look_up) {
  // Below this, finding records costs more than looking at them all.
  constexpr uint64_t kFewRecords = 8;
  shape_.clear();
  others_.clear();
  index_.reset();
  uint64_t hash = 0;
  const Condition* list = nullptr;
  uint32_t patience = wants_look_up ? 0 : 1;
  if (bounds_.size() == 1 && !is_direct_) {
    patience = jumps_worth_a_copy(*snapshot_.table);
    shape_.push_back({IndexedColumn::kRowid, Matching::numeric});
    hash = hash_key(Value::of_integer(static_cast<int64_t>(bounds_.end)), 0);
  } else if (bounds_.size() > kFewRecords) {
    list = choose_shape(query, hash);
  }
  if (shape_.empty()) {
    return false;
  }
  return use_index(query, patience, hash, list);
}

bool Selection::use_index(const Query& query, uint32_t patience, uint64_t hash,
                          const Condition* list) {
  if (!is_direct_ && studied_ != &query.plan) {
    study(query.plan);
  }
  // A first scan would expand the whole table for one key.
  const bool varies = std::any_of(
      query.plan.terms.begin(), query.plan.terms.end(),
      [](const Term& term) { return term.is_looked_up() && term.column != Term::kRowid; });
  patience = seems_a_join_ && varies ? 0 : patience;
  index_ = snapshot_.indexes.find(*snapshot_.table, {shape_, others_, columns_used_, patience},
                                  context_);
  if (!index_) {
    return false;
  }
  if (list != nullptr) {
    collect_list(*list);
  } else {
    hash_ = AutoIndex::shorten(hash);
    entries_ = index_->candidates(hash_);
  }
  index_->note_found(entries_.size());
  if (const RowCopies* copies = index_->copies()) {
    copies_.use(*copies);
    cursor_ = &copies_;
  }
  return true;
}

void Selection::collect_list(const Condition& list) {
  std::vector<uint32_t> hashes;
  for (size_t key = 0; key < list.key_count(); ++key) {
    hashes.push_back(AutoIndex::shorten(hash_key(list.key(key), 0)));
  }
  std::sort(hashes.begin(), hashes.end());
  hashes.erase(std::unique(hashes.begin(), hashes.end()), hashes.end());
  collected_.clear();
  hash_ = 0;
  for (const uint32_t hash : hashes) {
    for (const AutoIndex::Entry& entry : index_->candidates(hash)) {
      if (entry.hash == hash) {
        collected_.push_back({entry.record, hash_});
      }
    }
  }
  std::sort(collected_.begin(), collected_.end(),
            [](const auto& a, const auto& b) { return a.record < b.record; });
  entries_ = collected_;
}

Range Selection::next() {
  if (ranges_.empty()) {
    return next_indexed();
  }
  Range& rest = ranges_.back();
  const Range batch = decoder_.batch_around(descending_ ? rest.end - 1 : rest.first).within(rest);
  rest = descending_ ? Range{rest.first, batch.first} : Range{batch.end, rest.end};
  if (rest.empty()) {
    ranges_.pop_back();
  }
  return batch;
}

Range Selection::next_indexed() {
  constexpr size_t kAhead = 4;
  if (entries_.size() > 2 * kAhead && !descending_ && index_->copies() != nullptr) {
    index_->copies()->expect(entries_[kAhead].record, entries_[2 * kAhead].record);
  }
  while (!entries_.empty()) {
    const AutoIndex::Entry entry = descending_ ? entries_.back() : entries_.front();
    entries_ = entries_.subspan(descending_ ? 0 : 1, entries_.size() - 1);
    if (entry.hash == hash_ && entry.record >= bounds_.first && entry.record < bounds_.end) {
      return {entry.record, uint64_t{entry.record} + 1};
    }
  }
  return {};
}

}  // namespace legacy::ext
