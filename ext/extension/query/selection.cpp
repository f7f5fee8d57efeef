#include "ext/extension/query/selection.h"

#include <algorithm>

namespace legacy::ext {
namespace {

// Below this, finding records costs more than looking at them all.
constexpr uint64_t kFewRecords = 8;

}  // namespace

void Selection::clear() {
  ranges_.clear();
  entries_ = {};
}

void Selection::choose(Snapshot& snapshot, const Query& query) {
  clear();
  bounds_ = query.records;
  descending_ = query.descending;
  Table& table = *snapshot.table;
  const std::optional<Key>& key = table.schema().key;
  const KeyConditions on_key(query.conditions, key ? key->column : 0);
  const bool keyed = key && on_key.exist();
  if (keyed && table.locate(on_key, ranges_)) {
    if (!descending_) {
      std::reverse(ranges_.begin(), ranges_.end());
    }
    return;
  }
  ranges_.clear();
  // Users expect a look-up on a key, so where the file's own fails they get an index at once.
  if (bounds_.size() <= kFewRecords || !choose_by_index(snapshot, query, keyed)) {
    ranges_.push_back(bounds_);
  }
}

// One index serves all the single equalities together, as none is known to be the selective one.
bool Selection::choose_by_index(Snapshot& snapshot, const Query& query, bool eager) {
  shape_.clear();
  uint64_t hash = 0;
  const Condition* list = nullptr;
  for (const Condition& condition : query.conditions) {
    if (condition.kind() == Condition::Kind::among && condition.key_count() == 1) {
      shape_.push_back({condition.column(), condition.matching()});
      hash = hash_key(condition.key(0), hash);
    } else if (condition.kind() == Condition::Kind::among) {
      list = &condition;
    }
  }
  list = shape_.empty() ? list : nullptr;
  if (list != nullptr) {
    shape_.push_back({list->column(), list->matching()});
  }
  index_ = shape_.empty()
               ? nullptr
               : snapshot.indexes.find(*snapshot.table, shape_, eager, query.index_limit, query.db);
  if (index_ && list != nullptr) {
    collect_list(*list);
  } else if (index_) {
    hash_ = AutoIndex::shorten(hash);
    entries_ = index_->candidates(hash_);
  }
  return index_ != nullptr;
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

Range Selection::next(Cursor& cursor) {
  for (; !ranges_.empty(); ranges_.pop_back()) {
    Range& rest = ranges_.back();
    rest = rest.within(bounds_);
    if (!rest.empty()) {
      const Range batch = cursor.batch_around(descending_ ? rest.end - 1 : rest.first).within(rest);
      rest = descending_ ? Range{rest.first, batch.first} : Range{batch.end, rest.end};
      return batch;
    }
  }
  return next_indexed();
}

Range Selection::next_indexed() {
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
