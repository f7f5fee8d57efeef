#include "decoders/formats/paradox/cursor.h"

#include "decoders/base/block.h"
#include "decoders/base/numbers.h"

namespace legacy::paradox {

ParadoxCursor::ParadoxCursor(const std::string& path, const Source& data, const Header& header,
                             Chain& chain, const SideFile& blobs, const Encoding& encoding,
                             const Options& options)
    : FastFileCursor(path, data, header.row_bytes),
      header_(header),
      chain_(chain),
      encoding_(encoding),
      values_(encoding, options),
      blobs_(blobs) {}

Range ParadoxCursor::batch_around(uint64_t record) {
  const Range all = chain_.block_of(record, last_block_, reader_).records;
  const uint64_t first = record - (record - all.first) % kBatchRecords;
  return all.within({first, first + kBatchRecords});
}

size_t ParadoxCursor::load(Range records, Row* rows) {
  const Chain::Block block = chain_.block_of(records.first, last_block_, reader_);
  const uint32_t size = header_.row_bytes;
  const uint64_t start = block.offset + (records.first - block.records.first) * size;
  const ByteView bytes = reader_.at(start - kBlockLead, records.size() * size + kBlockLead);
  for (size_t index = 0; index < records.size(); ++index) {
    rows[index] = {bytes.sub(index * size, size + kBlockLead), records.first + index};
  }
  return static_cast<size_t>(records.size());
}

bool ParadoxCursor::load_sample(uint64_t record, Row& row) {
  const uint64_t offset = chain_.row_near(record, reader_);
  if (offset != 0) {
    row = {reader_.at(offset - kBlockLead, header_.row_bytes + kBlockLead), record};
  }
  return offset != 0;
}

Value ParadoxCursor::cell(const Row& row, size_t column) {
  const Field& field = header_.fields[column];
  const ByteView bytes = field.in(row.bytes.from(kBlockLead));
  if (bytes.u8(0) == 0 && (field.type == Type::alpha || bytes.all(0))) {
    return {};
  }
  switch (field.type) {
    case Type::alpha:
      return values_.text(bytes.until('\0'));
    case Type::int16:
      return Value::of_integer(number_of_ordered<int16_t>(bytes));
    case Type::int32:
    case Type::autoincrement:
      return Value::of_integer(number_of_ordered<int32_t>(bytes));
    case Type::money:
    case Type::number:
      return Value::of_real(number_of_ordered<double>(bytes));
    case Type::logical:
      return (bytes.u8(0) | 1) == 0x81
                 ? Value::of_integer(bytes.u8(0) & 1)
                 : values_.unparsed(ByteView(concat("byte ", bytes.u8(0))), "a logical value");
    case Type::date:
      return values_.day(kDayBeforeYear1 + number_of_ordered<int32_t>(bytes));
    case Type::time:
      return values_.time(number_of_ordered<int32_t>(bytes));
    case Type::timestamp:
      return values_.borland_timestamp(number_of_ordered<double>(bytes));
    case Type::bcd:
      return read_bcd(field, bytes);
    case Type::bytes:
      return values_.blob(bytes);
    default:
      return values_.stored_apart(field.type == Type::memo, [&] {
        const std::optional<ByteView> content = blobs_.read_blob(bytes);
        return content && field.type == Type::graphic ? bare_picture(*content) : content;
      });
  }
}

// A byte of flags, then 32 digits of half a byte each, inverted if the number is negative. The
// engine leaves junk after the digits that it can compute with.
Value ParadoxCursor::read_bcd(const Field& field, ByteView bytes) {
  constexpr size_t kDigits = 32;
  if ((bytes.u8(0) & 0xC0) == 0 && bytes.from(1).all(0)) {
    return {};
  }
  const bool negative = (bytes.u8(0) & 0x80) == 0;
  std::string text(kDigits, '0');
  for (size_t place = 0; place < kDigits; ++place) {
    const int digit =
        (bytes.u8(1 + place / 2) >> (place % 2 == 0 ? 4 : 0) ^ (negative ? 15 : 0)) & 15;
    if (digit > 9 && place < kDigits - field.scale) {
      return values_.unparsed(ByteView(concat("BCD with the digit ", digit)), "a number");
    }
    if (digit > 9) {
      break;
    }
    text[place] = static_cast<char>('0' + digit);
  }
  const bool is_zero = text.find_first_not_of('0') == std::string::npos;
  const std::string fraction = text.substr(kDigits - field.scale);
  text.resize(kDigits - field.scale);
  text.erase(0, text.find_first_not_of('0'));
  return values_.decimal(ByteView(concat(negative && !is_zero ? "-" : "", text.empty() ? "0" : text,
                                         fraction.empty() ? "" : ".", fraction)),
                         true);
}

Storage ParadoxCursor::storage(size_t column) {
  using Form = Storage::Form;
  const Field& field = header_.fields[column];
  Storage storage{.offset = kBlockLead + field.offset,
                  .width = field.size,
                  .encoding = &encoding_,
                  .is_ordered = true};
  constexpr std::pair<Type, Form> kStorageForms[] = {
      {Type::alpha, Form::terminated_text}, {Type::int32, Form::int32},
      {Type::autoincrement, Form::int32},   {Type::money, Form::float64},
      {Type::number, Form::float64},        {Type::date, Form::day_count},
      {Type::logical, Form::truth_bit}};
  for (const auto& [type, form] : kStorageForms) {
    storage.form = field.type == type ? form : storage.form;
  }
  if (field.type == Type::logical) {
    storage.guard_byte(storage.offset, 0xFE, 0x80);
  }
  return storage;
}

}  // namespace legacy::paradox
