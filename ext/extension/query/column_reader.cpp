#include "ext/extension/query/column_reader.h"

#include "decoders/base/ascii.h"
#include "decoders/base/numbers.h"
#include "decoders/base/spelled.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy::ext {

// A function for each storage form.
struct ColumnReader::Forms {
  using Form = Storage::Form;
  using Self = ColumnReader;

  // After an exception the cursor meets the same trouble, and says where.
  template <auto kRead>
  [[gnu::flatten]] static Value one(const Self& self, const Row& row, char* out) noexcept {
    try {
      return self.storage_.holds_for(row) ? kRead(self, row, out) : Value();
    } catch (...) {
      return {};
    }
  }

  template <auto kRead>
  [[gnu::flatten]] static void many(const Self& self, std::span<const Row> rows, Value* values,
                                    char* out, size_t stride) noexcept {
    const Self local = self;  // a local copy, so that writing `out` cannot alias it
    Value* value = values;
    try {
      for (const Row& row : rows) {
        *value++ = local.storage_.holds_for(row) ? kRead(local, row, out) : Value();
        out += stride;
      }
    } catch (...) {
      std::fill_n(values, rows.size(), Value());
    }
  }

  // Spares a test for each block of text.
  static char* never_null(char* out) {
    if (out == nullptr) {
      __builtin_unreachable();
    }
    return out;
  }

  static Value ended(char* out, size_t size) {
    out[size] = '\0';
    return Value::of_c_string({out, size});
  }

  template <auto kRead>
  static constexpr Functions kBy = {one<kRead>, many<kRead>};

  static Value padded(const Self& self, const Row& row, char* out) {
    const Storage& storage = self.storage_;
    const TrimmedText text =
        trim_text(row.bytes, storage.offset, self.text_shape_, never_null(out));
    return text.plain ? ended(out, text.size)
                      : accented(self, {row.bytes.data() + storage.offset, text.size}, out);
  }

  static Value until_nul(const Self& self, const Row& row, char* out) {
    const Storage& storage = self.storage_;
    const TrimmedText text = cut_text(row.bytes, storage.offset, self.text_shape_, never_null(out));
    if (!text.plain) {
      return accented(self, row.bytes.sub(storage.offset, storage.width).until('\0'), out);
    }
    return text.size > 0 || !storage.is_ordered ? ended(out, text.size) : Value();
  }

  static Value distant(const Self& self, const Row& row, char* out) {
    const std::optional<ByteView> stored = self.fast_->stored_text(row, self.column_);
    if (!stored || stored->size() >= kMostRoom) {
      return {};
    }
    if (!self.storage_.encoding->extends_ascii() || !is_ascii(stored->chars())) {
      return accented(self, *stored, out);
    }
    stored->chars().copy(out, stored->size());
    return ended(out, stored->size());
  }

  // What decode_by_table and PairTable need.
  static size_t room_for(size_t stored_bytes) { return 3 * stored_bytes + 4; }

  [[gnu::noinline]] static Value accented(const Self& self, ByteView stored, char* out) {
    const Encoding& encoding = *self.storage_.encoding;
    if (encoding.kind() != Encoding::Kind::single_byte && self.pairs_ == nullptr) {
      const std::string_view copy(out, stored.chars().copy(out, stored.size()));
      return is_valid_utf8(copy) && copy.find('\0') == std::string_view::npos
                 ? ended(out, copy.size())
                 : Value();
    }
    if (room_for(stored.size()) > kMostRoom) {
      return {};
    }
    if (self.pairs_ != nullptr) {
      const char* const end = self.pairs_->decode(stored, out, nullptr);
      return end != nullptr ? ended(out, static_cast<size_t>(end - out)) : Value();
    }
    const DecodedText text = decode_by_table(stored, encoding, out);
    return text.lossy || text.has_nul ? Value() : Value::of_c_string(text.utf8);
  }

  static Value date(const Self& self, const Row& row, char* out) {
    return write_dashed_date(row.bytes.le<uint64_t>(self.storage_.offset), out)
               ? ended(out, kDateBytes)
               : Value();
  }

  static Value day(const Self& self, const Row& row, char* out) {
    const std::optional<int64_t> stored = self.storage_.day_in(row);
    if (!stored) {
      return {};
    }
    write_dashed_day(*stored, out);
    return ended(out, kDateBytes);
  }

  static Value long_real(const Self& self, const Row& row, char* /*out*/) {
    return plain_real(row.bytes.sub(self.storage_.offset, self.storage_.width).chars());
  }

  // A real is correctly rounded, since both operands are exact or the divisor is 1.
  template <bool kReal>
  static Value decimal(const Self& self, const Row& row, char* out) {
    const auto scaled = scaled_decimal(row.bytes, self.storage_.offset, self.decimal_shape_);
    if (!scaled) {
      return kReal ? long_real(self, row, out) : Value();
    }
    return kReal ? Value::of_finite(static_cast<double>(*scaled) / self.divisor_)
                 : Value::of_integer(*scaled);
  }

  static Value written(const Self& self, const Row& row, char* out) {
    const Storage& storage = self.storage_;
    const uint32_t size = WrittenNumber::in(row.bytes, storage.offset, storage.width).size;
    row.bytes.sub(storage.offset + storage.width - size, size).chars().copy(out, size);
    return size > 0 ? ended(out, size) : Value();
  }

  static Value truth_letter(const Self& self, const Row& row, char* /*out*/) {
    const uint8_t truth = kTruthOfLetter[row.bytes.u8(self.storage_.offset)];
    return truth < 2 ? Value::of_integer(truth) : Value();
  }

  static Value truth_word(const Self& self, const Row& row, char* /*out*/) {
    return Value::of_integer(row.bytes.le<uint16_t>(self.storage_.offset) != 0 ? 1 : 0);
  }

  static Value truth_bit(const Self& self, const Row& row, char* /*out*/) {
    return Value::of_integer(row.bytes.u8(self.storage_.offset) & 1);
  }

  template <class Number>
  static Value binary(const Self& self, const Row& row, char* /*out*/) {
    const std::optional<Number> number = self.storage_.number_in<Number>(row);
    if (!number) {
      return {};
    }
    if constexpr (std::is_integral_v<Number>) {
      return Value::of_integer(*number);
    } else {
      return Value::of_real(sizeof(Number) == 4 ? double{*number} + 0.0 : *number);
    }
  }

  static Functions choose(Self& self) {
    const Storage& storage = self.storage_;
    const bool fits = storage.width < kMostRoom && storage.encoding != nullptr &&
                      storage.encoding->extends_ascii();
    const auto with_text = [&self](size_t stored_bytes, Functions functions) {
      self.room_ = std::min(room_for(stored_bytes), kMostRoom);
      return functions;
    };
    switch (storage.form) {
      case Form::padded_text:
        return fits ? with_text(storage.width, kBy<padded>) : Functions();
      case Form::terminated_text:
        return fits ? with_text(storage.width, kBy<until_nul>) : Functions();
      case Form::distant_text:
        return with_text(kMostRoom, kBy<distant>);
      case Form::compact_date:
        return with_text(kDateBytes, kBy<date>);
      case Form::day_count:
        return with_text(kDateBytes, kBy<day>);
      case Form::truth_letter:
        return kBy<truth_letter>;
      case Form::truth_word:
        return kBy<truth_word>;
      case Form::truth_bit:
        return kBy<truth_bit>;
      case Form::whole_decimal:
      case Form::real_decimal:
        if (!DecimalShape::suits(storage.width, storage.decimals)) {
          return kBy<long_real>;
        }
        self.decimal_shape_ = DecimalShape(storage.width, storage.decimals);
        self.divisor_ = kPowersOfTen[storage.decimals];
        return storage.form == Form::real_decimal ? kBy<decimal<true>> : kBy<decimal<false>>;
      case Form::written_number:
        return with_text(storage.width, kBy<written>);
      case Form::int32:
        return kBy<binary<int32_t>>;
      case Form::float32:
        return kBy<binary<float>>;
      case Form::float64:
        return kBy<binary<double>>;
      default:
        return {};
    }
  }
};

ColumnReader::ColumnReader(FastPath* fast, size_t column)
    : storage_(fast != nullptr ? fast->storage(column) : Storage()),
      text_shape_(storage_.width),
      bytes_read_(std::min<size_t>(storage_.width + kBlockLead - 1, kMostRoom) / kBlockLead *
                  kBlockLead),
      fast_(fast),
      column_(column) {
  if (storage_.encoding != nullptr && storage_.encoding->kind() == Encoding::Kind::multi_byte) {
    pairs_ = &PairTable::of(*storage_.encoding);
  }
  functions_ = Forms::choose(*this);
}

}  // namespace legacy::ext
