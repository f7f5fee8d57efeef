#include "decoders/formats/dbf/read/record_decoder.h"

#include <bit>
#include <cstring>

#include "decoders/base/ascii.h"
#include "decoders/base/spelled.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

using Cell = CellDecoder;

constexpr std::string_view kPadding(" \0", 2);

Value read_text(const Cell& cell, ByteView record, Workspace& work) {
  const TrimmedText text = trim_text_in_place(record, cell.field.offset, cell.field.width);
  const ByteView stored = record.sub(cell.field.offset, text.size);
  const ByteView kept = text.plain || cell.field.is_binary ? stored : without_leftovers(stored);
  if (kept.size() == stored.size()) {
    return work.values.text(stored);
  }
  work.values.doubt(
      "what follows a NUL in the text is taken for the rest of an older value, and left out");
  return work.values.text(ByteView(trimmed_right(kept.chars(), " ")));
}

Value read_utf16_text(const Cell& cell, ByteView record, Workspace& work) {
  return work.values.keep(
      std::string(trimmed_right(utf8_from_utf16le(cell.field.in(record)), kPadding)));
}

template <bool kBinary>
Value read_varying(const Cell& cell, ByteView record, Workspace& work) {
  ByteView bytes = cell.field.in(record);
  if (cell.field.short_bit.is_set(record) && !bytes.empty()) {
    const uint8_t length = bytes.u8(bytes.size() - 1);
    if (length >= bytes.size()) {
      return kBinary ? work.values.blob(bytes)
                     : work.values.unparsed(bytes, "text with a length byte");
    }
    bytes = bytes.head(length);
  } else if (!kBinary && cell.field.short_bit.mask == 0) {
    return read_text(cell, record, work);
  }
  return kBinary ? work.values.blob(bytes) : work.values.text(bytes);
}

Value read_bytes(const Cell& cell, ByteView record, Workspace& work) {
  return work.values.blob(cell.field.in(record));
}

Value read_number(const Cell& cell, ByteView record, Workspace& work) {
  return work.values.decimal(cell.field.in(record), cell.field.form == Form::real_number);
}

// Join keys are mostly of this kind, and an index reads them all.
Value read_whole_decimal(const Cell& cell, ByteView record, Workspace& work) {
  const auto number = scaled_decimal(record, cell.field.offset, cell.shape);
  return number ? Value::of_integer(*number) : read_number(cell, record, work);
}

uint64_t unsigned_le(ByteView bytes) {
  uint64_t number = 0;
  std::memcpy(&number, bytes.data(), std::min(bytes.size(), sizeof number));
  return number;
}

Value read_integer(const Cell& cell, ByteView record, Workspace& work) {
  const int64_t number = cell.field.in(record).signed_le();
  const auto decimals = static_cast<int>(cell.field.decimals);
  return decimals == 0 ? Value::of_integer(number) : work.values.scaled(number, decimals);
}

Value read_ordered_integer(const Cell& cell, ByteView record, Workspace& /*work*/) {
  const auto bits = record.be<uint32_t>(cell.field.offset);
  return bits == 0 ? Value() : Value::of_integer(static_cast<int32_t>(bits ^ 0x80000000U));
}

Value read_currency(const Cell& cell, ByteView record, Workspace& work) {
  return work.values.scaled(record.le<int64_t>(cell.field.offset), 4);
}

Value read_real(const Cell& cell, ByteView record, Workspace& /*work*/) {
  return Value::of_real(record.le<double>(cell.field.offset));
}

Value read_flipped_real(const Cell& cell, ByteView record, Workspace& /*work*/) {
  const auto bits = record.be<uint64_t>(cell.field.offset);
  return bits == 0 ? Value()
                   : Value::of_real(cell.field.form == Form::ordered_real
                                        ? real_of_ordered(bits)
                                        : std::bit_cast<double>(bits ^ kSignBit));
}

Value read_logical(const Cell& cell, ByteView record, Workspace& work) {
  const ByteView text(trimmed(cell.field.in(record).chars()));
  if (text.all('?')) {
    return {};
  }
  const uint8_t truth = kTruthOfLetter[text.u8(0)];
  return text.size() == 1 && truth < 2 ? Value::of_integer(truth)
                                       : work.values.unparsed(text, "a logical value");
}

Value read_date(const Cell& cell, ByteView record, Workspace& work) {
  const ByteView text(trimmed(cell.field.in(record).chars()));
  if (text.chars().find_first_not_of("0 ") == std::string_view::npos || text.all('*')) {
    return {};
  }
  char* const out = work.date.data();
  const bool parsed = text.size() == 8 && write_dashed_date(text.le<uint64_t>(0), out);
  return parsed ? Value::of_c_string({out, kDateBytes}) : work.values.unparsed(text, "a date");
}

Value read_day_number(const Cell& cell, ByteView record, Workspace& work) {
  const ByteView bytes = cell.field.in(record);
  const auto day = static_cast<int64_t>(unsigned_le(bytes));
  return day == 0 || bytes.all(' ') ? Value() : work.values.day(day);
}

Value read_time_of_day(const Cell& cell, ByteView record, Workspace& work) {
  const ByteView bytes = cell.field.in(record);
  return bytes.all(' ') ? Value() : work.values.time(bytes.le<uint32_t>(0));
}

Value read_timestamp(const Cell& cell, ByteView record, Workspace& work) {
  const ByteView bytes = cell.field.in(record);
  const int64_t day = bytes.le<uint32_t>(0);
  const int64_t millis = bytes.le<uint32_t>(4);
  if (day == 0 || bytes.all(' ')) {
    return {};
  }
  // Visual FoxPro often stores a millisecond less than it was given.
  return work.values.timestamp(
      day, cell.field.form == Form::datetime ? (millis + 500) / 1000 * 1000 : millis);
}

Value read_borland_timestamp(const Cell& cell, ByteView record, Workspace& work) {
  const ByteView bytes = cell.field.in(record);
  return bytes.all(' ') ? Value() : work.values.borland_timestamp(bytes.be<double>(0));
}

Value read_memo(const Cell& cell, ByteView record, Workspace& work) {
  std::optional<Memo> memo;
  try {
    memo = work.memos.read_memo(cell.field.in(record));
  } catch (const Error& error) {
    return work.values.lost(error);
  }
  if (!memo) {
    return {};
  }
  if (memo->lacks_end) {
    work.values.doubt(
        "the memo file ends before the memo's end mark, so its text may be cut short");
  }
  const bool is_text = cell.field.form == Form::text_memo && memo->type == Memo::kText;
  const Value value = is_text ? work.values.memo(cell.field.text_of_memo(memo->bytes))
                              : work.values.blob(memo->bytes);
  work.memos.verify();
  return value;
}

Value read_nullable(const Cell& cell, ByteView record, Workspace& work) {
  return cell.field.null_bit.is_set(record) ? Value() : cell.unless_null(cell, record, work);
}

Value read_deleted(const Cell& /*cell*/, ByteView record, Workspace& /*work*/) {
  return Value::of_integer(record.u8(kBlockLead) == kDeletedFlag ? 1 : 0);
}

// Sets the function and the storage form together, since both rest on the same conditions.
void choose(Cell& cell, const Options& options) {
  const Field& field = cell.field;
  const auto use = [&cell](Cell::Function function, Storage::Form form = Storage::Form::opaque) {
    cell.function = function;
    cell.storage.form = form;
  };
  switch (field.form) {
    case Form::text:
      return use(read_text, Storage::Form::padded_text);
    case Form::whole_number:
    case Form::real_number:
      if (options.numbers_as_text() || options.audit) {
        return use(read_number, !options.audit && field.width <= WrittenNumber::kWidest
                                    ? Storage::Form::written_number
                                    : Storage::Form::opaque);
      }
      if (field.form == Form::real_number) {
        return use(read_number, Storage::Form::real_decimal);
      }
      if (!DecimalShape::suits(field.width, field.decimals)) {
        return use(read_number);
      }
      cell.shape = DecimalShape(field.width, field.decimals);
      return use(read_whole_decimal, Storage::Form::whole_decimal);
    case Form::integer:
      return field.width == 4 && field.decimals == 0 ? use(read_integer, Storage::Form::int32)
                                                     : use(read_integer);
    case Form::logical:
      return use(read_logical,
                 field.width == 1 ? Storage::Form::truth_letter : Storage::Form::opaque);
    case Form::date:
      return use(read_date, field.width == 8 ? Storage::Form::compact_date : Storage::Form::opaque);
    case Form::real:
      return use(read_real, Storage::Form::float64);
    case Form::utf16_text:
      return use(read_utf16_text);
    case Form::varchar:
      return use(read_varying<false>);
    case Form::varbinary:
      return use(read_varying<true>);
    case Form::bytes:
      return use(read_bytes);
    case Form::ordered_integer:
      return use(read_ordered_integer);
    case Form::currency:
      return use(read_currency);
    case Form::ordered_real:
    case Form::sign_flipped_real:
      return use(read_flipped_real);
    case Form::day_number:
      return use(read_day_number);
    case Form::time_of_day:
      return use(read_time_of_day);
    case Form::datetime:
    case Form::timestamp:
      return use(read_timestamp);
    case Form::borland_timestamp:
      return use(read_borland_timestamp);
    case Form::text_memo:
    case Form::binary_memo:
      return use(read_memo);
  }
}

}  // namespace

ByteView without_leftovers(ByteView stored) {
  const ByteView text = stored.until('\0');
  if (text.empty() || text.size() == stored.size()) {
    return stored;
  }
  const std::string_view rest = trimmed_right(stored.from(text.size()).chars(), kPadding);
  const bool is_utf16 = text.size() == 1 && rest.size() >= 4 && rest[2] == '\0';
  const bool is_text = std::all_of(stored.begin(), stored.end(), [](uint8_t byte) {
    return byte == 0 || (byte >= ' ' && byte != 0x7F);
  });
  return is_text && !is_utf16 ? text : stored;
}

std::vector<CellDecoder> choose_decoders(const Header& header, const Encoding& encoding,
                                         const Options& options) {
  std::vector<Cell> cells(header.fields.size() + 1);
  for (size_t column = 0; column < header.fields.size(); ++column) {
    Cell& cell = cells[column];
    const Field& field = cell.field = header.fields[column];
    cell.storage = {Storage::Form::opaque, field.offset, field.width, field.decimals, &encoding};
    choose(cell, options);
    if (field.null_bit.mask != 0) {
      cell.storage.guard_byte(field.null_bit.offset, field.null_bit.mask, 0);
      cell.unless_null = std::exchange(cell.function, read_nullable);
    }
  }
  cells.back().function = read_deleted;
  return cells;
}

}  // namespace legacy::dbf
