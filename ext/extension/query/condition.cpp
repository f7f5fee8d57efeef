#include "ext/extension/query/condition.h"

#include <algorithm>
#include <limits>

#include "decoders/base/interrupt.h"
#include "decoders/text/utf8.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr auto kExactRange = static_cast<double>(kExactInDouble);

bool is_numeric(ColumnType type) { return type == ColumnType::integer || type == ColumnType::real; }
bool is_upper_bound(Test test) { return test == Test::less || test == Test::less_equal; }
bool by_number(Value a, Value b) { return a.number() < b.number(); }

bool folded_less(std::string_view a, std::string_view b) {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(),
                                      [](char x, char y) { return lower(x) < lower(y); });
}

// Negative or positive as `a` sorts before or after `b`. Zero if they are equal or first differ
// outside ASCII, where the order depends on the database's encoding.
int ascii_order(std::string_view a, std::string_view b) {
  const auto [x, y] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
  if (x == a.end() || y == b.end()) {
    return (x != a.end() ? 1 : 0) - (y != b.end() ? 1 : 0);
  }
  return is_ascii(*x) && is_ascii(*y) ? *x - *y : 0;
}

// False if turning the number into text and back could move it to another step.
bool has_safe_step(Value number) {
  const double size = number.number();
  return number.kind() == Value::Kind::integer ||
         (std::isfinite(size) && loose_step(size * (1 - 1e-13)) == loose_step(size * (1 + 1e-13)));
}

// Codes of twenty digits or more are equal as numbers by the thousand, so no index could serve
// them.
bool spells_short_number(std::string_view text) {
  const std::optional<Value> number = plain_number(text);
  return number && (number->kind() == Value::Kind::integer || !all_digits(text));
}

// False if a row that fails the term may be wanted all the same, or the host tests it in its own
// way.
bool is_filter(const Term& term, Trust& trust) {
  if (term.test == Test::like || term.test == Test::glob) {
    return trust.terms_are_filters() && trust.patterns();
  }
  return (term.test != Test::not_null && term.test != Test::not_equal) || trust.terms_are_filters();
}

// SQLite reads invalid bytes in its own way, and takes U+FFFE and U+FFFF for U+FFFD.
std::string_view longest_literal(std::string_view pattern, std::string_view wildcards) {
  std::string_view longest;
  for (size_t start = 0, at = 0; at < pattern.size();) {
    const Utf8Character character = first_character(pattern.substr(at));
    if (!character.valid) {
      return {};
    }
    const bool breaks = is_one_of(pattern[at], wildcards) ||
                        (character.code >= kReplacement && character.code <= 0xFFFF);
    at += character.length;
    start = breaks ? at : start;
    longest = at - start > longest.size() ? pattern.substr(start, at - start) : longest;
  }
  return longest;
}

// What text is really compared by. Before 3.38 an IN looks like =.
Collation collation_in_effect(const Term& term, Trust& trust) {
  const bool is_hidden = term.test == Test::in ||
                         (term.test == Test::equal && !host_explains_constraints()) ||
                         (!term.constant && trust.row_may_hide_collation());
  if (term.collation == Collation::unknown || (is_hidden && !trust.hidden_collation_is_plain()) ||
      (term.collation == Collation::folding && !trust.folding())) {
    return Collation::unknown;
  }
  return is_hidden ? Collation::folding : term.collation;
}

}  // namespace

void Condition::assign(const Term& term, ColumnType type, sqlite3_value* value, Trust& trust) {
  column_ = static_cast<size_t>(term.column);
  constant_ = term.constant || term.test == Test::is_null || term.test == Test::not_null;
  if (!is_filter(term, trust)) {
    kind_ = Kind::anything;
  } else if (term.test == Test::is_null || term.test == Test::not_null) {
    kind_ = term.test == Test::is_null ? Kind::null : Kind::not_null;
  } else if (term.test != Test::in && sqlite3_value_type(value) == SQLITE_NULL) {
    kind_ = term.test == Test::is ? Kind::null : Kind::nothing;
  } else if (term.is_equality()) {
    assign_keys(term, type, value, trust);
  } else if (term.test == Test::like || term.test == Test::glob) {
    assign_pattern(term.test == Test::like ? Kind::like : Kind::glob, value_of(value));
  } else if (term.test == Test::not_equal) {
    assign_text(Kind::other_text, value_of(value));
  } else if (is_numeric(type)) {
    assign_number_range(term.test, numeric_value_of(value));
  } else {
    assign_text(is_upper_bound(term.test) ? Kind::text_to : Kind::text_from, value_of(value));
    may_convert_ = !term.constant;
    if (may_convert_ && (plain_number(significant_part(text_)) || trust.row_may_hide_collation())) {
      kind_ = Kind::anything;
    }
  }
}

void Condition::assign_text(Kind kind, Value text) {
  kind_ = text.is_text() ? kind : Kind::anything;
  text_.assign(text.is_text() ? text.bytes() : "");
}

void Condition::assign_pattern(Kind kind, Value pattern) {
  assign_text(kind, pattern);
  const std::string_view wildcards = kind == Kind::like ? "%_" : "*?";
  // SQLite stops at a NUL. What follows the start of a set of characters is not looked into.
  const std::string_view known = std::string_view(text_).substr(
      0, text_.find_first_of(std::string_view("\0[", kind == Kind::like ? 1 : 2)));
  prefix_length_ = static_cast<size_t>(
      std::find_if(known.begin(), known.end(),
                   [&](char c) { return !is_ascii(c) || is_one_of(c, wildcards); }) -
      known.begin());
  part_ = Needle(longest_literal(known, wildcards));
}

void Condition::assign_number_range(Test test, Value bound) {
  kind_ = bound.is_number() ? Kind::number_range : Kind::not_null;
  if (!bound.is_number()) {
    return;
  }
  // Rounding to double keeps order, so the bound stays inclusive where it may have been rounded.
  double limit = bound.number();
  if ((test == Test::less || test == Test::greater) && std::abs(limit) < kExactRange) {
    limit = std::nextafter(limit, test == Test::less ? -kExactRange : kExactRange);
  }
  lowest_ = -kInfinity;
  highest_ = kInfinity;
  (is_upper_bound(test) ? highest_ : lowest_) = limit;
}

void Condition::assign_keys(const Term& term, ColumnType type, sqlite3_value* value, Trust& trust) {
  const bool is_list = term.test == Test::in;
  const auto for_each_value = [&](auto visit) {
    for (sqlite3_value* each = is_list ? in_list_value(value, true) : value; each != nullptr;
         each = is_list ? in_list_value(value, false) : nullptr) {
      visit(is_numeric(type) ? numeric_value_of(each) : value_of(each));
    }
  };
  // Text that comes from another virtual table's numeric column is compared as a number, too.
  const bool may_be_mistyped = !term.constant && !is_list;
  bool loose = !is_numeric(type) && type != ColumnType::text;
  bool has_text = false;
  list_length_ = 0;
  for_each_value([&](Value each) {
    may_stop_at(list_length_++);
    has_text = has_text || each.is_text();
    loose = loose ||
            (type == ColumnType::text && (each.is_number() || (may_be_mistyped && each.is_text() &&
                                                               spells_short_number(each.bytes()))));
  });
  matching_ = loose ? Matching::loose : is_numeric(type) ? Matching::numeric : Matching::text;
  // A number that is compared as text is subject to the collation as well.
  const Collation collation =
      has_text || loose ? collation_in_effect(term, trust) : Collation::binary;
  folds_ = collation != Collation::binary;
  numbers_.clear();
  texts_.clear();
  blobs_.clear();
  bool known = collation != Collation::unknown;
  for_each_value([&](Value each) { known = known && add_key(each); });
  kind_ = !known ? Kind::not_null : key_count() == 0 ? Kind::nothing : Kind::among;

  if (is_list) {
    std::sort(numbers_.begin(), numbers_.end(), by_number);
    std::sort(texts_.begin(), texts_.end(), folded_less);
    std::sort(blobs_.begin(), blobs_.end());
  }
  lowest_ = kInfinity;
  highest_ = -kInfinity;
  if (!numbers_.empty()) {
    lowest_ = numbers_.front().number();
    highest_ = numbers_.back().number();
  }
}

// False if the cells that equal the value cannot be told.
bool Condition::add_key(Value value) {
  if (value.is_null()) {
    return true;
  }
  if (value.kind() == Value::Kind::blob) {
    blobs_.emplace_back(value.bytes());
    return true;
  }
  if (matching_ == Matching::numeric && may_be_a_number(value)) {
    return false;
  }
  const Value key = key_of(value, matching_);
  if (key.is_text()) {
    texts_.emplace_back(folds_ ? significant_part(key.bytes()) : key.bytes());
    return true;
  }
  numbers_.push_back(key);
  return matching_ != Matching::loose ||
         has_safe_step(value.is_text() ? plain_number(significant_part(value.bytes())).value_or(key)
                                       : value);
}

Value Condition::key(size_t index) const {
  if (kind_ == Kind::null || index < numbers_.size()) {
    return kind_ == Kind::null ? Value() : numbers_[index];
  }
  index -= numbers_.size();
  return index < texts_.size() ? Value::of_text(texts_[index])
                               : Value::of_blob(ByteView(blobs_[index - texts_.size()]));
}

bool Condition::is_same_as(const Condition& other) const {
  if (column_ != other.column_ || kind_ != other.kind_) {
    return false;
  }
  switch (kind_) {
    case Kind::among:
      return matching_ == other.matching_ && folds_ == other.folds_ && numbers_ == other.numbers_ &&
             texts_ == other.texts_ && blobs_ == other.blobs_;
    case Kind::number_range:
      return lowest_ == other.lowest_ && highest_ == other.highest_;
    case Kind::text_from:
    case Kind::text_to:
      return text_ == other.text_ && may_convert_ == other.may_convert_;
    default:
      return kind_ < Kind::among || text_ == other.text_;
  }
}

bool Condition::admits(Value cell) const {
  if (kind_ == Kind::anything || kind_ == Kind::nothing) {
    return kind_ == Kind::anything;
  }
  if (cell.is_null() || kind_ == Kind::null) {
    return cell.is_null() && kind_ == Kind::null;
  }
  if (kind_ == Kind::among) {
    return admits_key(key_of(cell, matching_));
  }
  if (kind_ == Kind::number_range) {
    return !cell.is_number() || (cell.number() >= lowest_ && cell.number() <= highest_);
  }
  return !cell.is_text() || admits_text(cell.bytes());
}

bool Condition::admits_key(Value key) const {
  if (key.is_number()) {
    return std::binary_search(numbers_.begin(), numbers_.end(), key, by_number);
  }
  if (!key.is_text()) {
    return std::binary_search(blobs_.begin(), blobs_.end(), key.bytes());
  }
  if (!folds_) {
    return std::find(texts_.begin(), texts_.end(), key.bytes()) != texts_.end();
  }
  return std::binary_search(texts_.begin(), texts_.end(), significant_part(key.bytes()),
                            folded_less);
}

bool Condition::admits_text(std::string_view text) const {
  const std::string_view prefix = std::string_view(text_).substr(0, prefix_length_);
  switch (kind_) {
    case Kind::text_from:
      return ascii_order(text, text_) >= 0;
    case Kind::text_to:
      return ascii_order(text, text_) <= 0 ||
             (may_convert_ && plain_number(significant_part(text)));
    case Kind::glob:
      return text.starts_with(prefix) && part_.is_in(ByteView(text));
    case Kind::like:
      return equal_ignoring_case(text.substr(0, prefix.size()), prefix) &&
             part_.is_in(ByteView(text));
    case Kind::other_text:
      return text != text_;
    default:
      return true;
  }
}

bool Condition::admits_whole(Value cell) const {
  if ((kind_ != Kind::like && kind_ != Kind::glob) || !cell.is_text() || !is_ascii(text_) ||
      !is_ascii(cell.bytes())) {
    return admits(cell);
  }
  const std::string text(cell.bytes());
  return (kind_ == Kind::like ? sqlite3_strlike(text_.c_str(), text.c_str(), 0)
                              : sqlite3_strglob(text_.c_str(), text.c_str())) == 0;
}

std::string_view Condition::lowest_text() const {
  if (kind_ == Kind::among) {
    return has_only_texts() ? std::string_view(texts_.front()) : "";
  }
  const bool is_pattern = kind_ == Kind::like || kind_ == Kind::glob;
  return std::string_view(text_).substr(0, is_pattern                 ? prefix_length_
                                           : kind_ == Kind::text_from ? text_.size()
                                                                      : 0);
}

std::string_view Condition::highest_text() const {
  if (kind_ == Kind::among) {
    return has_only_texts() ? std::string_view(texts_.back()) : "";
  }
  if (kind_ == Kind::text_to || kind_ == Kind::text_from) {
    return kind_ == Kind::text_to && !may_convert_ ? std::string_view(text_) : "";
  }
  return lowest_text();
}

std::optional<std::string_view> Condition::only_text() const {
  if (kind_ == Kind::among && is_exact() && has_only_texts() && texts_.size() == 1) {
    return texts_.front();
  }
  return std::nullopt;
}

namespace {

class KeyConditions final : public KeyQuery {
 public:
  KeyConditions(std::span<const Condition> conditions, size_t column)
      : conditions_(conditions), column_(column) {}

  bool admits(Value key) const override;
  bool list(std::vector<Value>& keys, uint64_t most) const override;

 private:
  std::span<const Condition> conditions_;
  size_t column_;
};

bool KeyConditions::admits(Value key) const {
  return std::all_of(conditions_.begin(), conditions_.end(), [&](const Condition& each) {
    return each.column() != column_ || each.admits_whole(key);
  });
}

bool KeyConditions::list(std::vector<Value>& keys, uint64_t most) const {
  double lowest = -kInfinity;
  double highest = kInfinity;
  for (const Condition& each : conditions_) {
    if (each.column() != column_) {
      continue;
    }
    if (each.kind() == Condition::Kind::among && each.is_exact()) {
      for (size_t index = 0; index < each.key_count(); ++index) {
        keys.push_back(each.key(index));
      }
      return true;
    }
    if (each.kind() == Condition::Kind::number_range) {
      lowest = std::max(lowest, std::ceil(each.lowest()));
      highest = std::min(highest, std::floor(each.highest()));
    }
  }
  if (std::abs(lowest) >= kExactRange || std::abs(highest) >= kExactRange ||
      highest - lowest >= static_cast<double>(most)) {
    return false;
  }
  for (auto key = static_cast<int64_t>(lowest); key <= static_cast<int64_t>(highest); ++key) {
    keys.push_back(Value::of_integer(key));
  }
  return true;
}

}  // namespace

bool locate_by_key(Table& table, std::span<const Condition> conditions,
                   std::vector<Range>& ranges) {
  const std::optional<Key>& key = table.schema().key;
  ranges.clear();
  return key &&
         std::any_of(conditions.begin(), conditions.end(),
                     [&](const Condition& each) { return each.column() == key->column; }) &&
         table.locate(KeyConditions(conditions, key->column), ranges);
}

Range rowid_range(Test test, sqlite3_value* value) {
  constexpr Range kAll = {0, std::numeric_limits<uint64_t>::max()};
  const Value bound = numeric_value_of(value);
  if (!bound.is_number()) {
    return may_be_a_number(bound) || (!bound.is_null() && is_upper_bound(test)) ? kAll : Range();
  }
  // How many rowids lie below the bound, and how many up to and including it.
  const double number = std::clamp(bound.number(), 0.0, kExactRange);
  const auto below = static_cast<uint64_t>(std::max(std::ceil(number) - 1, 0.0));
  const auto up_to = static_cast<uint64_t>(number);
  switch (test) {
    case Test::less:
      return {0, below};
    case Test::less_equal:
      return {0, up_to};
    case Test::greater:
      return {up_to, kAll.end};
    case Test::greater_equal:
      return {below, kAll.end};
    default:
      return {below, up_to};
  }
}

}  // namespace legacy::ext
