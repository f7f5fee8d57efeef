#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/base/needle.h"
#include "decoders/contract/table.h"
#include "ext/extension/host/trust.h"
#include "ext/extension/query/keys.h"
#include "ext/extension/query/plan.h"

namespace legacy::ext {

// A term together with its value: a test that passes every cell that SQLite could find to match.
class Condition {
 public:
  enum class Kind : uint8_t {
    anything,  // nothing can be ruled out
    nothing,
    null,
    not_null,
    among,
    number_range,
    text_from,
    text_to,
    like,
    glob,
    other_text,  // <>
  };

  // Replaces the condition, reusing its memory.
  void assign(const Term& term, ColumnType type, sqlite3_value* value, Trust& trust);

  size_t column() const { return column_; }
  Kind kind() const { return kind_; }
  bool is_constant() const { return constant_; }
  // How many values an IN had.
  uint64_t list_length() const { return list_length_; }
  bool is_same_as(const Condition& other) const;
  bool admits(Value cell) const;
  // Also tries the whole of a pattern, which costs as much as SQLite's own test.
  bool admits_whole(Value cell) const;

  // No number outside these matches; for `among` and `number_range`.
  double lowest() const { return lowest_; }
  double highest() const { return highest_; }
  // The first characters of the lowest and the highest text that can match; empty if unknown.
  std::string_view lowest_text() const;
  std::string_view highest_text() const;

  // For a pattern: a part that every match holds, in some case. It may be empty.
  const Needle& part() const { return part_; }

  // The rest is for `among` and `null`, whose one key is NULL.
  bool has_keys() const { return kind_ == Kind::among || kind_ == Kind::null; }
  Matching matching() const { return kind_ == Kind::null ? Matching::null : matching_; }
  size_t key_count() const {
    return kind_ == Kind::null ? 1 : numbers_.size() + texts_.size() + blobs_.size();
  }
  Value key(size_t index) const;
  // True if a cell matches only when it is one of the keys, byte for byte.
  bool is_exact() const { return matching_ != Matching::loose && (texts_.empty() || !folds_); }
  // The one text that matches, if that is all there is to the condition.
  std::optional<std::string_view> only_text() const;

 private:
  void assign_keys(const Term& term, ColumnType type, sqlite3_value* value, Trust& trust);
  bool add_key(Value value);
  void assign_number_range(Test test, Value bound);
  void assign_text(Kind kind, Value text);
  void assign_pattern(Kind kind, Value pattern);
  bool has_only_texts() const { return numbers_.empty() && blobs_.empty(); }
  bool admits_key(Value key) const;
  bool admits_text(std::string_view text) const;

  size_t column_ = 0;
  Kind kind_ = Kind::anything;
  Matching matching_ = Matching::text;
  bool constant_ = false;
  bool folds_ = false;
  // The comparison may have numeric affinity, which sorts text that is a number before all other.
  bool may_convert_ = false;
  double lowest_ = 0;
  double highest_ = 0;
  std::vector<Value> numbers_;  // all three sorted
  std::vector<std::string> texts_;
  std::vector<std::string> blobs_;
  std::string text_;  // a bound or a pattern
  size_t prefix_length_ = 0;
  Needle part_;
  uint64_t list_length_ = 0;
};

// Table::locate for those of the conditions that are on the table's key. False if there are none.
bool locate_by_key(Table& table, std::span<const Condition> conditions, std::vector<Range>& ranges);

// The records whose rowid can satisfy the test.
Range rowid_range(Test test, sqlite3_value* value);

}  // namespace legacy::ext
