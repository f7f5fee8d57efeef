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
  lowest_ = std::numeric_limits<int64_t>::min();
  highest_ = std::numeric_limits<int64_t>::max();
  if (storage.form == Form::whole_decimal || storage.form == Form::real_decimal) {
    if (shape_.width != storage.width || shape_.decimals != storage.decimals) {
      shape_ = DecimalShape(storage.width, storage.decimals);
    }
    if (has_number_bounds(condition)) {
      lowest_ = scaled_bound(condition.lowest(), storage.decimals, -1);
      highest_ = scaled_bound(condition.highest(), storage.decimals, 1);
    }
  } else if (storage.form == Form::compact_date) {
    lowest_ = year_or(condition.lowest_text(), lowest_);
    highest_ = year_or(condition.highest_text(), highest_);
  } else if (const auto text = condition.only_text(); text && storage.encoding != nullptr) {
    if (!encoder_ || &encoder_->encoding() != storage.encoding) {
      encoder_.emplace(*storage.encoding);
    }
    has_needle_ = encoder_->encode_uniquely(*text, needle_);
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

// One load decides most rows: the needle's last bytes, where numbered names differ.
template <class Judge>
size_t Sieve::keep_by_tail(const Condition& condition, Cursor& cursor, Row* rows, size_t count,
                           Judge judge) const {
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
  return keep_by_tail(condition, cursor, rows, count,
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

size_t Sieve::keep_decimals(const Condition& condition, Cursor& cursor, Row* rows,
                            size_t count) const {
  return keep(condition, cursor, rows, count,
              [&condition, shape = shape_, offset = storage_.offset, lowest = lowest_,
               highest = highest_](const Row& row) {
                const auto scaled = scaled_decimal(row.bytes, offset, shape);
                if (!scaled) {
                  return Verdict::decode;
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
      return keep_by_tail(condition, cursor, rows, count, [&](const Row& row) {
        const ByteView text = row.bytes.sub(storage.offset, storage.width).until('\0');
        return text.empty() && storage.is_ordered ? Verdict::decode : judge_text(condition, text);
      });
    case Form::distant_text:
      return keep(condition, cursor, rows, count, [&](const Row& row) {
        try {
          const std::optional<ByteView> text = fast->stored_text(row, condition.column());
          return text ? judge_text(condition, *text) : Verdict::decode;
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
      return keep_decimals(condition, cursor, rows, count);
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
