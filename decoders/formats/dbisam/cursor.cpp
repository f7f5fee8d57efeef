#include "decoders/formats/dbisam/cursor.h"

namespace legacy::dbisam {

DbisamCursor::DbisamCursor(const std::string& path, const Source& data, const Header& header,
                           const BlobFile& blobs, const Encoding& encoding, const Options& options)
    : FastFileCursor(path, data, header.rows.stride),
      header_(header),
      fields_(header.fields),
      encoding_(encoding),
      with_deleted_(options.is_on(kDeleted)),
      values_(encoding, options),
      blobs_(blobs) {}

size_t DbisamCursor::load(Range records, Row* rows) {
  return header_.rows.load(reader_, records, rows,
                           [all = with_deleted_](uint8_t flag) { return all || flag == 0; });
}

Value DbisamCursor::cell(const Row& row, size_t column) {
  if (column == fields_.size()) {
    return Value::of_integer(row.bytes.u8(0) != 0 ? 1 : 0);
  }
  const Field& field = fields_[column];
  if (field.is_null(row.bytes)) {
    return {};
  }
  const ByteView bytes = field.in(row.bytes);
  switch (field.form) {
    case Form::int32:
      return Value::of_integer(bytes.le<int32_t>(0));
    case Form::real:
      return Value::of_real(bytes.le<double>(0));
    case Form::text:
      return values_.text(bytes.until('\0'));
    case Form::boolean:
      return Value::of_integer(bytes.all(0) ? 0 : 1);
    case Form::int16:
      return Value::of_integer(bytes.le<int16_t>(0));
    case Form::uint16:
      return Value::of_integer(bytes.le<uint16_t>(0));
    case Form::int64:
      return Value::of_integer(bytes.le<int64_t>(0));
    case Form::bcd:
      return read_bcd(bytes);
    case Form::date:
      return bytes.all(0) ? Value() : values_.day(kDayBeforeYear1 + bytes.le<int32_t>(0));
    case Form::time:
      return values_.time(bytes.le<int32_t>(0));
    case Form::timestamp:
      return values_.borland_timestamp(bytes.le<double>(0));
    case Form::memo:
    case Form::blob:
      return values_.stored_apart(field.form == Form::memo,
                                  [&] { return blobs_.read_blob(bytes); });
    default:
      return values_.blob(bytes);
  }
}

// The number of digits, the sign and scale, then a digit in each half of a byte.
Value DbisamCursor::read_bcd(ByteView bytes) {
  const size_t count = bytes.u8(0);
  const size_t scale = bytes.u8(1) & 0x3FU;
  if (count > 2 * (bytes.size() - 2)) {
    return values_.unparsed(ByteView(concat("BCD of ", count, " digits")), "a number");
  }
  std::array<char, 72> text{};
  size_t length = 0;
  if ((bytes.u8(1) & 0x80) != 0 && !bytes.sub(2, (count + 1) / 2).all(0)) {
    text[length++] = '-';
  }
  const size_t sign = length;
  // `place` counts down to the last digit; places beyond those stored are zeros.
  for (size_t place = std::max(count, scale + 1); place-- > 0;) {
    const size_t index = count - 1 - place;
    const unsigned digit =
        place < count ? bytes.u8(2 + index / 2) >> (index % 2 == 0 ? 4 : 0) & 0xFU : 0;
    if (digit != 0 || length > sign || place <= scale) {
      text[length++] = "0123456789??????"[digit];
    }
    if (place == scale && scale > 0) {
      text[length++] = '.';
    }
  }
  const ByteView digits(std::string_view(text.data(), length));
  return digits.until('?').size() < length ? values_.unparsed(digits, "a number")
                                           : values_.decimal(digits, true);
}

Storage DbisamCursor::storage(size_t column) {
  if (column == fields_.size() || !fields_[column].has_flag) {
    return {};
  }
  const Field& field = fields_[column];
  Storage storage{Storage::Form::opaque, field.offset, field.size, 0, &encoding_};
  storage.guard_byte(field.offset - 1, 0xFF, 1);
  constexpr std::pair<Form, Storage::Form> kStorageForms[] = {
      {Form::text, Storage::Form::terminated_text},
      {Form::int32, Storage::Form::int32},
      {Form::real, Storage::Form::float64},
      {Form::date, Storage::Form::day_count},
      {Form::boolean, Storage::Form::truth_word}};
  for (const auto& [own, form] : kStorageForms) {
    storage.form = field.form == own ? form : storage.form;
  }
  return storage;
}

}  // namespace legacy::dbisam
