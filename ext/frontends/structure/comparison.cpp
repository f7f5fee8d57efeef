#include "ext/frontends/structure/comparison.h"

#include <algorithm>

#include "ext/frontends/structure/canonical.h"

namespace frontend {
namespace {

constexpr size_t kBuckets = 1 << 18;

// Calls `visit(bucket, key, row)`.
template <class Visit>
void for_each_compared(const ComparedRows& side, const std::vector<size_t>& columns, Visit visit) {
  std::string key;
  std::string row;
  for (Query query(side.database, side.query); query.step();) {
    key.clear();
    row.clear();
    for (const size_t column : columns) {
      append_canonical(query.row()[column], side.kinds[column], key);
    }
    for (size_t column = 0; column < side.kinds.size(); ++column) {
      append_canonical(query.row()[column], side.kinds[column], row);
    }
    visit(static_cast<size_t>(fingerprint_of(columns.empty() ? row : key) % kBuckets), key, row);
  }
}

// Takes the rows of one key that are left when equal ones have cancelled out. One on each side is
// a change.
class KeyGroup {
 public:
  explicit KeyGroup(const std::function<void(const RowDifference&)>& tell) : tell_(tell) {}

  // `surplus` is how many more of it A has than B.
  void add(std::string_view key, std::string_view row, int64_t surplus) {
    if (key != key_) {
      end();
      key_ = key;
    }
    std::string& own = surplus > 0 ? a_ : b_;
    is_pair_ = is_pair_ && !key.empty() && own.empty() && std::abs(surplus) == 1;
    if (is_pair_) {
      own = row;
      return;
    }
    tell_each();
    for (int64_t left = std::abs(surplus); left > 0; --left) {
      tell_(surplus > 0 ? RowDifference{key, row, {}} : RowDifference{key, {}, row});
    }
  }

  void end() {
    if (!a_.empty() && !b_.empty()) {
      tell_({key_, a_, b_});
      a_.clear();
      b_.clear();
    }
    tell_each();
    is_pair_ = true;
  }

 private:
  void tell_each() {
    if (!a_.empty()) {
      tell_({key_, a_, {}});
    }
    if (!b_.empty()) {
      tell_({key_, {}, b_});
    }
    a_.clear();
    b_.clear();
  }

  const std::function<void(const RowDifference&)>& tell_;
  std::string key_;
  std::string a_;  // empty for none
  std::string b_;
  bool is_pair_ = true;
};

}  // namespace

// A's fingerprints are added to buckets and B's are taken away, so equal rows leave nothing.
void compare_rows(const ComparedRows& a, const ComparedRows& b, const std::vector<size_t>& key,
                  const std::function<void(const RowDifference&)>& tell) {
  struct Side {
    const ComparedRows& rows;
    int64_t sign;
  };
  const Side sides[] = {{a, 1}, {b, -1}};
  std::vector<uint64_t> sums(kBuckets);
  for (const Side& side : sides) {
    for_each_compared(side.rows, key,
                      [&](size_t bucket, const std::string&, const std::string& row) {
                        sums[bucket] += fingerprint_of(row) * static_cast<uint64_t>(side.sign);
                      });
  }
  if (std::all_of(sums.begin(), sums.end(), [](uint64_t sum) { return sum == 0; })) {
    return;
  }
  Database scratch("");
  scratch.run("PRAGMA journal_mode = OFF; BEGIN; CREATE TABLE suspects(key, row, sign)");
  Query insert(scratch, "INSERT INTO suspects VALUES (?, ?, ?)");
  for (const Side& side : sides) {
    for_each_compared(side.rows, key,
                      [&](size_t bucket, const std::string& own, const std::string& row) {
                        if (sums[bucket] != 0) {
                          const Cell values[] = {{Cell::Type::blob, 0, 0, own},
                                                 {Cell::Type::blob, 0, 0, row},
                                                 {Cell::Type::integer, side.sign}};
                          insert.run_with(values);
                        }
                      });
  }
  KeyGroup group(tell);
  for (Query left(scratch,
                  "SELECT key, row, sum(sign) FROM suspects GROUP BY key, row HAVING sum(sign) <> "
                  "0 ORDER BY key, row");
       left.step();) {
    group.add(left.row()[0].bytes, left.row()[1].bytes, left.row()[2].integer);
  }
  group.end();
}

}  // namespace frontend
