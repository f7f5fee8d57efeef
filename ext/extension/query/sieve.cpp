#include "ext/extension/query/sieve.h"

#include <array>
#include <limits>

#include "decoders/base/spelled.h"

namespace legacy::ext {
namespace {

using Kind = Condition::Kind;
using Form = Storage::Form;

bool has_number_bounds(const Condition& condition) {
  return condition.kind() == Kind::number_range ||
         (condition.kind() == Kind::among && condition.matching() != Matching::loose);
}

// A cell that cannot be read stays, so that it is an error only if SQLite comes to read it.
[[gnu::noinline]] bool admits_decoded(const Condition& condition, Cursor& cursor, const Row& row) {
  try {
    return condition.admits(cursor.cell(row, condition.column()));
  } catch (const Error&) {
    return true;
  }
}

int64_t scaled_bound(double bound, uint32_t decimals, double outwards) {
  constexpr double kPastAnyField = 1e17;
  const double scaled = std::clamp(bound * kPowersOfTen[decimals], -kPastAnyField, kPastAnyField);
  return static_cast<int64_t>(scaled + outwards * (1 + std::abs(scaled) * 1e-15));
}

std::string_view longest_ascii_words(std::string_view text) {
  std::string_view longest;
  for (size_t start = 0, at = 0; at < text.size(); ++at) {
    start = is_letter(text[at]) || is_digit(text[at]) || text[at] == ' ' ? start : at + 1;
    longest = at + 1 - start > longest.size() ? text.substr(start, at + 1 - start) : longest;
  }
  return longest;
}

// The first four characters as a number that sorts as they do, if they are digits.
int64_t year_or(std::string_view text, int64_t otherwise) {
  return text.size() >= 4 && all_digits(text.substr(0, 4)) ? int64_t{ByteView(text).be<uint32_t>(0)}
                                                           : otherwise;
}

}  // namespace

void Sieve::prepare(const Condition& condition, const Storage& storage) {
  prepared_ = true;
  storage_ = storage;
  has_needle_ = false;
  part_ = Needle();
  lowest_ = std::numeric_limits<int64_t>::min();
  highest_ = std::numeric_limits<int64_t>::max();
  if (storage.form == Form::whole_decimal || storage.form == Form::real_decimal) {
    prepare_decimals(condition);
  } else if (storage.form == Form::compact_date) {
    lowest_ = year_or(condition.lowest_text(), lowest_);
    highest_ = year_or(condition.highest_text(), highest_);
  } else if (storage.encoding != nullptr) {
    prepare_text(condition, *storage.encoding);
  }
}

void Sieve::prepare_decimals(const Condition& condition) {
  const uint32_t width = storage_.width;
  const uint32_t decimals = storage_.decimals;
  const bool is_short = DecimalShape::suits(width, decimals);
  if (is_short && (shape_.width != width || shape_.decimals != decimals)) {
    shape_ = DecimalShape(width, decimals);
  }
  whole_part_.reset();
  if (has_number_bounds(condition)) {
    // A whole part lacks less than 1.
    lowest_ = scaled_bound(condition.lowest() - (is_short ? 0 : 1), is_short ? decimals : 0, -1);
    highest_ = scaled_bound(condition.highest() + (is_short ? 0 : 1), is_short ? decimals : 0, 1);
    if (!is_short && WholePart::suits(width, decimals)) {
      whole_part_.emplace(width, decimals);
    }
  }
}

void Sieve::prepare_text(const Condition& condition, const Encoding& encoding) {
  if (!encoder_ || &encoder_->encoding() != &encoding) {
    encoder_.emplace(encoding);
  }
  if (const auto text = condition.only_text()) {
    has_needle_ = encoder_->encode_uniquely(*text, needle_);
  } else if ((condition.kind() == Kind::like || condition.kind() == Kind::glob) &&
             encoding.extends_ascii()) {
    // Where a character may be stored in several ways, only some ASCII ones are certain.
    const std::string_view part = condition.part().bytes();
    std::string stored;
    const bool is_certain =
        encoding.kind() <= Encoding::Kind::utf8 && encoder_->encode_uniquely(part, stored);
    part_ = Needle(is_certain ? stored : longest_ascii_words(part));
  }
}

template <class Judge>
size_t Sieve::keep(const Condition& condition, Cursor& cursor, Row* rows, size_t count,
                   Judge judge) const {
  const Storage storage = storage_;
  const size_t next_start = placement_.batch_bytes + placement_.flag_offset;
  // A value is tested from its end, which for a needle is the needle's.
  const size_t tested = has_needle_ ? needle_.size() : storage.width;
  const size_t next_value =
      placement_.batch_bytes + storage.offset + std::max<size_t>(tested, 1) - 1;
  size_t kept = 0;
  for (const Row& row : std::span(rows, count)) {
    prefetch(row.bytes, next_start);
    prefetch(row.bytes, next_value);
    const Verdict found = storage.holds_for(row) ? judge(row) : Verdict::decode;
    if (found != Verdict::no &&
        (found == Verdict::maybe || admits_decoded(condition, cursor, row))) {
      rows[kept++] = row;
    }
  }
  return kept;
}

// ASCII is its own UTF-8, so such text can be tested where it lies.
Sieve::Verdict Sieve::judge_text(const Condition& condition, ByteView text) const {
  if (has_needle_) {
    return verdict(text.chars() == needle_);
  }
  return storage_.encoding->extends_ascii() && is_ascii(text.chars())
             ? verdict(condition.admits(Value::of_text(text.chars())))
             : Verdict::decode;
}

// For text in the row. Under =, one load decides most rows: the needle's last bytes, where numbered
// names differ.
template <class Judge>
size_t Sieve::keep_texts(const Condition& condition, Cursor& cursor, Row* rows, size_t count,
                         Judge judge) const {
  if (!part_.bytes().empty() && part_.bytes().size() <= storage_.width) {
    // A short field is searched with some of its lead, which is quicker.
    const size_t length = std::max<size_t>(storage_.width, part_.least_for_blocks());
    const size_t start = storage_.offset + storage_.width - length;
    return keep(condition, cursor, rows, count, [&](const Row& row) {
      return part_.is_in(row.bytes.sub(start, length)) ? judge(row) : Verdict::no;
    });
  }
  if (!has_needle_ || needle_.empty() || needle_.size() > storage_.width) {
    return keep(condition, cursor, rows, count, judge);
  }
  const size_t compared = std::min<size_t>(needle_.size(), 8);
  const size_t word_offset = storage_.offset + needle_.size() - 8;
  const size_t unused_bits = 64 - 8 * compared;
  uint64_t tail = 0;
  needle_.copy(reinterpret_cast<char*>(&tail), compared, needle_.size() - compared);
  return keep(condition, cursor, rows, count, [=](const Row& row) {
    return row.bytes.le<uint64_t>(word_offset) >> unused_bits != tail ? Verdict::no : judge(row);
  });
}

size_t Sieve::keep_padded(const Condition& condition, Cursor& cursor, Row* rows,
                          size_t count) const {
  return keep_texts(condition, cursor, rows, count,
                    [&, offset = storage_.offset, width = storage_.width](const Row& row) {
                      const TrimmedText text = trim_text_in_place(row.bytes, offset, width);
                      // What follows a NUL may not count.
                      return text.plain && storage_.encoding->extends_ascii()
                                 ? verdict(condition.admits(
                                       Value::of_text(row.bytes.sub(offset, text.size).chars())))
                                 : Verdict::decode;
                    });
}

// The year decides most rows.
size_t Sieve::keep_dates(const Condition& condition, Cursor& cursor, Row* rows,
                         size_t count) const {
  const bool has_bound = (condition.kind() == Kind::text_from && lowest_ >= 0) ||
                         (condition.kind() == Kind::text_to && highest_ < INT64_MAX);
  return keep(condition, cursor, rows, count, [&](const Row& row) {
    const int64_t year = year_or(row.bytes.sub(storage_.offset, 4).chars(), -1);
    if (year < 0 || year == lowest_ || year == highest_) {
      return Verdict::decode;
    }
    if (year < lowest_ || year > highest_) {
      return Verdict::no;
    }
    return has_bound ? Verdict::maybe : Verdict::decode;
  });
}

size_t Sieve::keep_days(const Condition& condition, Cursor& cursor, Row* rows, size_t count) const {
  return keep(condition, cursor, rows, count, [&](const Row& row) {
    const std::optional<int64_t> day = storage_.day_in(row);
    if (!day) {
      return Verdict::decode;
    }
    std::array<char, kDateBytes + 2> text{};
    write_dashed_day(*day, text.data());
    return verdict(condition.admits(Value::of_text({text.data(), kDateBytes})));
  });
}

[[gnu::noinline]] Sieve::Verdict Sieve::judge_real(const Condition& condition,
                                                   const Row& row) const {
  const Value number = storage_.form == Form::real_decimal
                           ? plain_real(row.bytes.sub(storage_.offset, storage_.width).chars())
                           : Value();
  return number.is_null() ? Verdict::decode : verdict(condition.admits(number));
}

// The digits before the point decide most rows.
[[gnu::flatten]] size_t Sieve::keep_long_reals(const Condition& condition, Cursor& cursor,
                                               Row* rows, size_t count) const {
  return keep(condition, cursor, rows, count, [&](const Row& row) {
    const auto whole = whole_part_ ? whole_part_->in(row.bytes, storage_.offset) : std::nullopt;
    return whole && (*whole < lowest_ || *whole > highest_) ? Verdict::no
                                                            : judge_real(condition, row);
  });
}

size_t Sieve::keep_decimals(const Condition& condition, Cursor& cursor, Row* rows,
                            size_t count) const {
  return keep(condition, cursor, rows, count,
              [&, shape = shape_, offset = storage_.offset, lowest = lowest_,
               highest = highest_](const Row& row) {
                const auto scaled = scaled_decimal(row.bytes, offset, shape);
                if (!scaled) {
                  return judge_real(condition, row);
                }
                return verdict(*scaled >= lowest && *scaled <= highest &&
                               condition.admits(Value::of_real(static_cast<double>(*scaled) /
                                                               kPowersOfTen[shape.decimals])));
              });
}

template <class Number>
size_t Sieve::keep_binary(const Condition& condition, Cursor& cursor, Row* rows,
                          size_t count) const {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  double lowest = -kUnbounded;
  double highest = kUnbounded;
  if (has_number_bounds(condition)) {
    lowest = condition.lowest();
    highest = condition.highest();
  }
  return keep(condition, cursor, rows, count, [=, &condition, storage = storage_](const Row& row) {
    const std::optional<Number> stored = storage.number_in<Number>(row);
    if (!stored) {
      return Verdict::decode;
    }
    const auto number = static_cast<double>(*stored);
    return verdict(!(number < lowest || number > highest) &&
                   condition.admits(Value::of_real(number)));
  });
}

size_t Sieve::apply(const Condition& condition, Cursor& cursor, Row* rows, size_t count) {
  FastPath* const fast = decode_all_ ? nullptr : cursor.fast_path();
  const Storage storage = fast != nullptr ? fast->storage(condition.column()) : Storage();
  placement_ = fast != nullptr ? fast->placement() : Placement();
  if (!prepared_ || storage != storage_) {
    prepare(condition, storage);
  }
  switch (storage.form) {
    case Form::padded_text:
      return keep_padded(condition, cursor, rows, count);
    case Form::terminated_text:
      return keep_texts(condition, cursor, rows, count, [&](const Row& row) {
        const ByteView text = row.bytes.sub(storage.offset, storage.width).until('\0');
        return text.empty() && storage.is_ordered ? Verdict::decode : judge_text(condition, text);
      });
    case Form::distant_text:
      return keep(condition, cursor, rows, count, [&](const Row& row) {
        try {
          const std::optional<ByteView> text = fast->stored_text(row, condition.column());
          return !text                ? Verdict::decode
                 : part_.is_in(*text) ? judge_text(condition, *text)
                                      : Verdict::no;
        } catch (const Error&) {
          return Verdict::decode;
        }
      });
    case Form::compact_date:
      return keep_dates(condition, cursor, rows, count);
    case Form::day_count:
      return keep_days(condition, cursor, rows, count);
    case Form::whole_decimal:
    case Form::real_decimal:
      return DecimalShape::suits(storage.width, storage.decimals)
                 ? keep_decimals(condition, cursor, rows, count)
                 : keep_long_reals(condition, cursor, rows, count);
    case Form::int32:
      return keep_binary<int32_t>(condition, cursor, rows, count);
    case Form::float32:
      return keep_binary<float>(condition, cursor, rows, count);
    case Form::float64:
      return keep_binary<double>(condition, cursor, rows, count);
    default:
      return keep(condition, cursor, rows, count, [](const Row&) { return Verdict::decode; });
  }
}

}  // namespace legacy::ext
