#include "ext/extension/query/column_output.h"

#include "decoders/base/ascii.h"
#include "decoders/base/numbers.h"
#include "decoders/base/spelled.h"
#include "decoders/text/text_decoder.h"
#include "ext/extension/host/guard.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {

struct ColumnOutput::Steps {
  using Form = Storage::Form;

  [[gnu::noinline]] static int decode(Lane& lane, const Row& row,
                                      sqlite3_context* context) noexcept {
    return guarded(context, [&] {
      Cursor& decoder = *lane.output->decoder_;
      try {
        const Value value = decoder.cell(row, lane.column);
        decoder.verify();
        set_result(context, value);
      } catch (const Error& error) {
        // If the file was cut short, that is the cause of whatever went wrong.
        const std::string place =
            concat(decoder.place(row.record), ", column ", lane.output->columns_[lane.column].name);
        naming(place, [&] { decoder.verify(); });
        throw error.within(place);
      }
    });
  }

  // `kRead` gives NULL for what it leaves to the decoder. The text that it gives ends in a NUL.
  template <auto kRead>
  static int direct(Lane& lane, const Row& row, sqlite3_context* context) noexcept {
    Value value;
    try {
      value = lane.storage.holds_for(row) ? kRead(lane, row) : Value();
    } catch (...) {
      value = {};  // the decoder meets the same trouble, and says where
    }
    if (value.is_null() || *lane.output->placement_.canary == 0) [[unlikely]] {
      return decode(lane, row, context);
    }
    set_result(context, value);
    return SQLITE_OK;
  }

  [[gnu::always_inline]] static Value padded(Lane& lane, const Row& row) {
    char* const copy = lane.output->text();
    const TrimmedText text = trim_text(row.bytes, lane.storage.offset, lane.storage.width, copy);
    copy[text.size] = '\0';
    return text.plain ? Value::of_c_string({copy, text.size})
                      : accented(*lane.storage.encoding,
                                 {row.bytes.data() + lane.storage.offset, text.size}, copy);
  }

  [[gnu::always_inline]] static Value terminated(Lane& lane, const Row& row) {
    const Storage& storage = lane.storage;
    char* const copy = lane.output->text();
    const TrimmedText text = cut_text(row.bytes, storage.offset, storage.width, copy);
    copy[text.size] = '\0';
    return text.plain ? Value::of_c_string({copy, text.size})
                      : accented(*storage.encoding,
                                 row.bytes.sub(storage.offset, storage.width).until('\0'), copy);
  }

  static Value distant(Lane& lane, const Row& row) {
    const std::optional<ByteView> stored = lane.output->fast_->stored_text(row, lane.column);
    return stored ? unpadded(lane, *stored) : Value();
  }

  // For text that holds no NUL.
  static Value unpadded(Lane& lane, ByteView stored) {
    char* const copy = lane.output->text();
    if (stored.size() > kTextBytes || !lane.storage.encoding->extends_ascii() ||
        !is_ascii(stored.chars())) {
      return accented(*lane.storage.encoding, stored, copy);
    }
    copy[stored.chars().copy(copy, stored.size())] = '\0';
    return Value::of_c_string({copy, stored.size()});
  }

  static Value accented(const Encoding& encoding, ByteView stored, char* out) {
    if (encoding.kind() != Encoding::Kind::single_byte || stored.size() * 3 + 4 > kTextBytes) {
      return {};
    }
    const DecodedText text = decode_by_table(stored, encoding, out);
    return text.lossy || text.has_nul ? Value() : Value::of_c_string(text.utf8);
  }

  [[gnu::always_inline]] static Value date(Lane& lane, const Row& row) {
    char* const copy = lane.output->text();
    return write_dashed_date(row.bytes.le<uint64_t>(lane.storage.offset), copy)
               ? Value::of_c_string({copy, 10})
               : Value();
  }

  [[gnu::always_inline]] static Value day(Lane& lane, const Row& row) {
    const int64_t day = kDayBeforeYear1 + row.bytes.le<int32_t>(lane.storage.offset);
    if (!is_valid_day(day)) {
      return {};
    }
    char* const copy = lane.output->text();
    write_dashed_day(day, copy);
    return Value::of_c_string({copy, 10});
  }

  [[gnu::always_inline]] static Value truth_word(Lane& lane, const Row& row) {
    return Value::of_integer(row.bytes.le<uint16_t>(lane.storage.offset) != 0 ? 1 : 0);
  }

  // A real is correctly rounded, since both operands are exact or the divisor is 1.
  template <bool kReal>
  [[gnu::always_inline]] static Value decimal(Lane& lane, const Row& row) {
    const auto scaled = scaled_decimal(row.bytes, lane.storage.offset, lane.shape);
    if (!scaled) {
      return {};
    }
    return kReal ? Value::of_finite(static_cast<double>(*scaled) / lane.divisor)
                 : Value::of_integer(*scaled);
  }

  [[gnu::always_inline]] static Value truth(Lane& lane, const Row& row) {
    const uint8_t truth = kTruthOfLetter[row.bytes.u8(lane.storage.offset)];
    return truth < 2 ? Value::of_integer(truth) : Value();
  }

  template <class Number>
  [[gnu::always_inline]] static Value binary(Lane& lane, const Row& row) {
    const auto number = row.bytes.le<Number>(lane.storage.offset);
    if constexpr (std::is_integral_v<Number>) {
      return Value::of_integer(number);
    } else {
      return Value::of_real(sizeof number == 4 ? double{number} + 0.0 : number);
    }
  }

  template <bool kReal>
  static Lane::Function for_decimal(Lane& lane) {
    const Storage& storage = lane.storage;
    lane.shape = DecimalShape(storage.width, storage.decimals);
    lane.divisor = kPowersOfTen[storage.decimals];
    return direct<decimal<kReal>>;
  }

  static Lane::Function function_for(Lane& lane) {
    const Storage& storage = lane.storage;
    const bool fits = storage.width <= kTextBytes && storage.encoding != nullptr &&
                      storage.encoding->extends_ascii();
    switch (storage.form) {
      case Form::padded_text:
        return fits ? direct<padded> : decode;
      case Form::terminated_text:
        return fits ? direct<terminated> : decode;
      case Form::distant_text:
        return direct<distant>;
      case Form::compact_date:
        return direct<date>;
      case Form::day_count:
        return direct<day>;
      case Form::truth_word:
        return direct<truth_word>;
      case Form::truth_letter:
        return direct<truth>;
      case Form::whole_decimal:
        return for_decimal<false>(lane);
      case Form::real_decimal:
        return for_decimal<true>(lane);
      case Form::int32:
        return direct<binary<int32_t>>;
      case Form::float32:
        return direct<binary<float>>;
      case Form::float64:
        return direct<binary<double>>;
      default:
        return decode;
    }
  }

  // An UPDATE asks for the columns that it does not set, too. No result keeps the field's bytes.
  static int unless_unchanged(Lane& lane, const Row& row, sqlite3_context* context) noexcept {
    return sqlite3_vtab_nochange(context) != 0 ? SQLITE_OK : lane.plain(lane, row, context);
  }

  static int choose(Lane& lane, const Row& row, sqlite3_context* context) noexcept {
    const ColumnOutput& output = *lane.output;
    lane.storage = output.fast_ != nullptr ? output.fast_->storage(lane.column) : Storage();
    lane.plain = function_for(lane);
    lane.deliver = output.writable_ ? unless_unchanged : lane.plain;
    return lane.deliver(lane, row, context);
  }
};

ColumnOutput::ColumnOutput(const std::vector<Column>& columns, bool writable)
    : columns_(columns), writable_(writable), lanes_(columns.size()) {
  choose_anew();
}

void ColumnOutput::start_batch(Cursor& decoder) {
  decoder_ = &decoder;
  fast_ = decoder.fast_path();
  if (const Placement now = fast_ != nullptr ? fast_->placement() : Placement();
      now != placement_) {
    placement_ = now;
    choose_anew();
  }
}

void ColumnOutput::choose_anew() {
  for (size_t column = 0; column < lanes_.size(); ++column) {
    Lane& lane = lanes_[column];
    lane.deliver = Steps::choose;
    lane.output = this;
    lane.column = column;
  }
}

}  // namespace legacy::ext
