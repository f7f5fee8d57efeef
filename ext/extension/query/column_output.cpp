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
      Cursor& decoder = *lane.decoder;
      try {
        prefetch(row.bytes, lane.ahead);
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

  // `kRead` gives NULL for what it leaves to the decoder. The text that it gives is in the pool.
  template <auto kRead, bool kGuarded>
  static int direct(Lane& lane, const Row& row, sqlite3_context* context) noexcept {
    const Storage& storage = lane.storage;
    Value value;
    try {
      prefetch(row.bytes, lane.ahead);
      value = !kGuarded || storage.holds_for(row) ? kRead(lane, row) : Value();
    } catch (...) {
      value = {};  // the decoder meets the same trouble, and says where
    }
    if (value.is_null() || *lane.canary == 0) [[unlikely]] {
      return decode(lane, row, context);
    }
    if (value.is_text()) {
      lane.output->pool_.lend();
      sqlite3_result_text(context, value.bytes().data(),
                          lane.output->gives_lengths_ ? static_cast<int>(value.bytes().size()) : -1,
                          TextPool::give_back);
    } else {
      set_result(context, value);
    }
    return SQLITE_OK;
  }

  template <uint32_t kBlocks>
  [[gnu::always_inline]] static Value text(Lane& lane, const Row& row) {
    char* const copy = lane.output->pool_.room();
    const TrimmedText text =
        trim_text<kBlocks>(row.bytes, lane.storage.offset, lane.storage.width, copy);
    copy[text.size] = '\0';
    if (kBlocks > 4) {
      prefetch(row.bytes, lane.ahead - 64);
    }
    return text.plain ? Value::of_text({copy, text.size})
                      : accented(*lane.storage.encoding,
                                 {row.bytes.data() + lane.storage.offset, text.size}, copy);
  }

  static Value terminated(Lane& lane, const Row& row) {
    prefetch(row.bytes, lane.ahead - lane.storage.width / 2);
    return unpadded(lane, row.bytes.sub(lane.storage.offset, lane.storage.width).until('\0'));
  }

  static Value distant(Lane& lane, const Row& row) {
    const std::optional<ByteView> stored = lane.decoder->stored_text(row, lane.column);
    return stored ? unpadded(lane, *stored) : Value();
  }

  // For text that holds no NUL.
  static Value unpadded(Lane& lane, ByteView stored) {
    char* const copy = lane.output->pool_.room();
    if (stored.size() > TextPool::kTextBytes || !lane.storage.encoding->extends_ascii() ||
        !is_ascii(stored.chars())) {
      return accented(*lane.storage.encoding, stored, copy);
    }
    copy[stored.chars().copy(copy, stored.size())] = '\0';
    return Value::of_text({copy, stored.size()});
  }

  static Value accented(const Encoding& encoding, ByteView stored, char* out) {
    if (encoding.kind() != Encoding::Kind::single_byte ||
        stored.size() * 3 + 4 > TextPool::kTextBytes) {
      return {};
    }
    const DecodedText text = decode_by_table(stored, encoding, out);
    return text.lossy || text.has_nul ? Value() : Value::of_text(text.utf8);
  }

  [[gnu::always_inline]] static Value date(Lane& lane, const Row& row) {
    char* const copy = lane.output->pool_.room();
    return write_dashed_date(row.bytes.le<uint64_t>(lane.storage.offset), copy)
               ? Value::of_text({copy, 10})
               : Value();
  }

  // A real is correctly rounded, since both operands are exact or the divisor is 1.
  template <bool kReal, bool kNarrow>
  [[gnu::always_inline]] static Value decimal(Lane& lane, const Row& row) {
    const auto scaled = scaled_decimal<kNarrow>(row.bytes, lane.storage.offset, lane.shape);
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

  template <auto kRead>
  static Lane::Function with_guard(const Storage& storage) {
    return storage.guard_mask != 0 ? direct<kRead, true> : direct<kRead, false>;
  }

  // Fields of up to kBlocks blocks have a function for their exact number.
  template <uint32_t kBlocks = 8>
  static Lane::Function for_text(const Storage& storage) {
    if constexpr (kBlocks > 0) {
      if (blocks_for(storage.width) != kBlocks) {
        return for_text<kBlocks - 1>(storage);
      }
    }
    return with_guard<text<kBlocks>>(storage);
  }

  template <bool kReal>
  static Lane::Function for_decimal(Lane& lane) {
    const Storage& storage = lane.storage;
    lane.shape = DecimalShape(storage.width, storage.decimals);
    lane.divisor = kPowersOfTen[storage.decimals];
    return storage.width <= 16 ? with_guard<decimal<kReal, true>>(storage)
                               : with_guard<decimal<kReal, false>>(storage);
  }

  static Lane::Function function_for(Lane& lane) {
    const Storage& storage = lane.storage;
    switch (storage.form) {
      case Form::padded_text:
        return storage.width <= TextPool::kTextBytes && storage.encoding->extends_ascii()
                   ? for_text(storage)
                   : decode;
      case Form::terminated_text:
        return with_guard<terminated>(storage);
      case Form::distant_text:
        return with_guard<distant>(storage);
      case Form::compact_date:
        return with_guard<date>(storage);
      case Form::truth_letter:
        return with_guard<truth>(storage);
      case Form::whole_decimal:
        return for_decimal<false>(lane);
      case Form::real_decimal:
        return for_decimal<true>(lane);
      case Form::int32:
        return with_guard<binary<int32_t>>(storage);
      case Form::float32:
        return with_guard<binary<float>>(storage);
      case Form::float64:
        return with_guard<binary<double>>(storage);
      default:
        return decode;
    }
  }

  // For writable tables and the trial batch.
  static int carefully(Lane& lane, const Row& row, sqlite3_context* context) noexcept {
    ColumnOutput& output = *lane.output;
    if (output.writable_ && sqlite3_vtab_nochange(context) != 0) {
      return SQLITE_OK;  // an unset result tells xUpdate to keep the field's bytes
    }
    const uint64_t before = output.pool_.returns();
    const int code = lane.plain(lane, row, context);
    output.expected_returns_ += output.pool_.returns() - before;
    return code;
  }

  static int choose(Lane& lane, const Row& row, sqlite3_context* context) noexcept {
    if (lane.column == lane.output->columns_.size()) {
      return SQLITE_OK;  // the stand-in column of a table that has none
    }
    lane.storage = lane.decoder->storage(lane.column);
    lane.ahead =
        lane.decoder->batch_bytes() + lane.storage.offset + std::max(lane.storage.width, 1U) - 1;
    lane.canary = lane.decoder->canary();
    lane.plain = function_for(lane);
    lane.deliver = lane.output->writable_ || lane.output->on_trial_ ? carefully : lane.plain;
    return lane.deliver(lane, row, context);
  }
};

ColumnOutput::ColumnOutput(Cursor& decoder, const std::vector<Column>& columns, bool writable)
    : decoder_(decoder),
      columns_(columns),
      writable_(writable),
      lanes_(std::max<size_t>(columns.size(), 1)) {
  choose_anew();
}

void ColumnOutput::choose_anew() {
  const bool trial_passed = on_trial_ ? pool_.returns() == expected_returns_ : gives_lengths_;
  on_trial_ = batches_ == kTrialBatch;
  gives_lengths_ = on_trial_ || trial_passed;
  expected_returns_ = pool_.returns();
  layout_ = decoder_.layout();
  for (size_t column = 0; column < lanes_.size(); ++column) {
    Lane& lane = lanes_[column];
    lane.deliver = Steps::choose;
    lane.decoder = &decoder_;
    lane.output = this;
    lane.column = column;
  }
}

}  // namespace legacy::ext
