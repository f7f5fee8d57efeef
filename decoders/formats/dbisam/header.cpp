#include "decoders/formats/dbisam/header.h"

#include <algorithm>
#include <cmath>

#include "decoders/base/ascii.h"
#include "decoders/base/dates.h"
#include "decoders/system/paths.h"

namespace legacy::dbisam {
namespace {

constexpr uint32_t kFormatByte = 8;
constexpr uint32_t kEncryptedByte = 0xAC;
constexpr uint32_t kDefinitionBytes = 768;
constexpr uint32_t kMostFields = 1024;
constexpr uint32_t kRecordIdOffset = 5;
constexpr int kAnySubtype = -1;

// Where formats 4 and 3 keep things: in the header, then in a field's definition.
struct Offsets {
  uint32_t header_bytes, next_slot, row_bytes, field_count, block_bytes, modified;
  uint32_t longest_name, type, declared_length, size, flag;
};
constexpr Offsets kFormat4 = {512, 0x1D, 0x2D, 0x2F, 0x33, 0x3F, 60, 0xA4, 0xA6, 0xA9, 0xAC};
constexpr Offsets kFormat3 = {127, 0x0D, 0x15, 0x17, 0x04, 0x1B, 30, 0x54, 0x56, 0x58, 0x5A};

struct Type {
  uint8_t code;
  int subtype;
  std::string_view name;
  Form form;
  uint32_t size;  // 0: as declared
};

// The first that matches applies.
constexpr Type kTypes[] = {
    {1, 31, "FixedChar", Form::text, 0},
    {1, 50, "GUID", Form::text, 0},
    {1, kAnySubtype, "String", Form::text, 0},
    {2, kAnySubtype, "Date", Form::date, 4},
    {3, 22, "Memo", Form::memo, 8},
    {3, 26, "Graphic", Form::blob, 8},
    {3, kAnySubtype, "Blob", Form::blob, 8},
    {4, kAnySubtype, "Boolean", Form::boolean, 2},
    {5, kAnySubtype, "SmallInt", Form::int16, 2},
    {6, 29, "AutoInc", Form::int32, 4},
    {6, kAnySubtype, "Integer", Form::int32, 4},
    {7, 21, "Currency", Form::real, 8},
    {7, kAnySubtype, "Float", Form::real, 8},
    {8, kAnySubtype, "BCD", Form::bcd, 34},
    {9, kAnySubtype, "Bytes", Form::bytes, 0},
    {10, kAnySubtype, "Time", Form::time, 4},
    {11, kAnySubtype, "Timestamp", Form::timestamp, 8},
    {12, kAnySubtype, "Word", Form::uint16, 2},
    {15, kAnySubtype, "VarBytes", Form::bytes, 0},
    {18, kAnySubtype, "LargeInt", Form::int64, 8},
};

template <class... Parts>
[[noreturn]] void not_dbisam(Parts... why) {
  fail(Fault::usage, "not a DBISAM table: ", why...);
}

Field read_field(ByteView definition, const Offsets& at, const Header& header) {
  const size_t number = header.fields.size() + 1;
  const uint8_t code = definition.u8(at.type);
  const uint8_t subtype = definition.u8(at.type + 1);
  Field field;
  field.stored_name =
      definition.sub(3, std::min<uint32_t>(definition.u8(2), at.longest_name)).chars();
  field.declared_length = definition.le<uint16_t>(at.declared_length);
  field.size = definition.le<uint16_t>(at.size);
  const uint32_t flag_offset = definition.le<uint16_t>(at.flag);
  field.has_flag = header.format == 4 || flag_offset != kRecordIdOffset;
  field.offset = flag_offset + (field.has_flag ? 1 : 0);
  if (definition.le<uint16_t>(0) != number || code == 0 ||
      (field.has_flag && flag_offset < header.row_header_bytes()) ||
      field.offset + field.size > header.rows.stride) {
    not_dbisam("the definition of field ", number, " makes no sense");
  }
  const auto* type = std::find_if(std::begin(kTypes), std::end(kTypes), [&](const Type& each) {
    return each.code == code && (each.subtype == subtype || each.subtype == kAnySubtype) &&
           (each.size == 0 || each.size == field.size);
  });
  field.form = type == std::end(kTypes) ? Form::bytes : type->form;
  field.type_name =
      type == std::end(kTypes) ? concat("type ", code, '/', subtype) : std::string(type->name);
  return field;
}

std::string modified_text(double stored_days) {
  constexpr double kDayOfStoredZero = 693'594 + 2'415'019;
  const double seconds = std::round((stored_days + kDayOfStoredZero) * 86'400);
  if (stored_days == 0 || !(seconds > 0 && seconds < 1e12)) {
    return {};
  }
  const auto whole = static_cast<int64_t>(seconds);
  return timestamp_text({whole / 86'400, whole % 86'400 * 1000});
}

}  // namespace

bool Header::has_blobs() const {
  return std::any_of(fields.begin(), fields.end(),
                     [](const Field& field) { return field.is_blob(); });
}

Header read_header(Reader& file, bool is_decrypted) {
  const uint8_t format_byte =
      file.size() > kFormat3.header_bytes ? file.at(kFormatByte, 1).u8(0) : 0xFF;
  if (format_byte < 5) {
    not_dbisam(
        "or else it has DBISAM format 1 or 2, which is not supported; DBISAM's own utility "
        "upgrades it");
  }
  if (format_byte > 6) {
    not_dbisam("it has no header of format 3 or 4");
  }
  Header header;
  header.format = format_byte - 2;
  const Offsets& at = header.format == 4 ? kFormat4 : kFormat3;
  const ByteView bytes = file.up_to(0, at.header_bytes);
  if (bytes.size() < at.header_bytes) {
    not_dbisam("it ends inside its header");
  }
  const uint32_t field_count = bytes.le<uint16_t>(at.field_count);
  header.rows = {at.header_bytes + uint64_t{field_count} * kDefinitionBytes,
                 bytes.le<uint16_t>(at.row_bytes)};
  if (field_count == 0 || field_count > kMostFields ||
      header.rows.stride < header.row_header_bytes()) {
    not_dbisam("its header has ", field_count, " fields in rows of ", header.rows.stride,
               " bytes, in a file of ", file.size());
  }
  if (header.rows.start > file.size()) {
    not_dbisam("it ends at ", file.size(), " bytes, inside a header of ", header.rows.start);
  }
  header.count = std::max(bytes.le<uint32_t>(at.next_slot), 1U) - 1;
  header.blob_block_bytes = bytes.le<uint32_t>(at.block_bytes);
  header.modified = modified_text(bytes.le<double>(at.modified));
  if (header.format == 4) {
    header.locale = bytes.le<uint32_t>(0xBD);
    const uint8_t mark = is_decrypted || header.rows.stride % 8 != 0 ? 0 : bytes.u8(kEncryptedByte);
    std::string check(bytes.sub(kEncryptedByte + 1, 16).chars());
    // Only 1 is known to be used, so another mark is believed only if the first field is not clear.
    if (mark == 1 || (mark != 0 && file.at(at.header_bytes, 2).le<uint16_t>(0) != 1)) {
      header.password_check = std::move(check);
      return header;
    }
  }
  for (uint64_t offset = at.header_bytes; offset < header.rows.start; offset += kDefinitionBytes) {
    header.fields.push_back(read_field(file.at(offset, kDefinitionBytes), at, header));
  }
  return header;
}

bool starts_like_dbisam(const std::string& path, Reader& file) {
  // Its index and blob files start alike, so the name must be a table's.
  constexpr std::string_view kUsualSignature = "\x8A\xBE\x8E\x59\x23\x64\xCB\x40";
  if (!lists_word("dat dbk", lowered(extension_of(path))) || file.size() <= kFormatByte) {
    return false;
  }
  const ByteView start = file.up_to(0, kFormat4.header_bytes + 2);
  const uint8_t format = start.u8(kFormatByte);
  const Offsets& at = format == 6 ? kFormat4 : kFormat3;
  if (format != 5 && format != 6) {
    return false;
  }
  if (start.from(kFormatByte + 1).chars().starts_with(kUsualSignature)) {
    return true;
  }
  const bool has_first_field =
      start.size() < at.header_bytes + 2 || start.le<uint16_t>(at.header_bytes) == 1;
  return start.size() >= at.field_count + 2 && has_first_field &&
         start.le<uint16_t>(at.field_count) >= 1 &&
         start.le<uint16_t>(at.field_count) <= kMostFields &&
         start.le<uint16_t>(at.row_bytes) > start.le<uint16_t>(at.field_count);
}

bool looks_like_dbisam(Reader& file) {
  try {
    read_header(file);
    return true;
  } catch (const Error&) {
    return false;
  }
}

const Encoding* encoding_of_locale(uint32_t locale) {
  // Whole language ids first, for languages that are written in more than one script.
  constexpr std::pair<uint16_t, int> kByLanguageId[] = {
      {0x0404, 950},  {0x0C04, 950},  {0x1404, 950},  {0x0C1A, 1251}, {0x1C1A, 1251},
      {0x201A, 1251}, {0x281A, 1251}, {0x301A, 1251}, {0x082C, 1251}, {0x0843, 1251}};
  constexpr std::pair<std::string_view, int> kByPrimaryLanguage[] = {
      {"\x03\x06\x07\x09\x0A\x0B\x0C\x0F\x10\x13\x14\x16\x17\x1D\x21\x2D\x36\x38\x3C\x3E\x41\x52"
       "\x56\x62\x6E",
       1252},
      {"\x05\x0E\x15\x18\x1A\x1B\x1C\x24\x42", 1250},
      {"\x02\x19\x22\x23\x28\x2F\x3F\x40\x44\x50", 1251},
      {"\x08", 1253},
      {"\x1F\x2C\x43", 1254},
      {"\x0D", 1255},
      {"\x01\x20\x29", 1256},
      {"\x25\x26\x27", 1257},
      {"\x2A", 1258},
      {"\x1E", 874},
      {"\x11", 932},
      {"\x04", 936},
      {"\x12", 949}};
  for (const auto& [language, code_page] : kByLanguageId) {
    if (language == (locale & 0xFFFF)) {
      return Encoding::numbered(code_page);
    }
  }
  for (const auto& [languages, code_page] : kByPrimaryLanguage) {
    if ((locale & 0x300) == 0 &&
        languages.find(static_cast<char>(locale & 0xFF)) != std::string_view::npos) {
      return Encoding::numbered(code_page);
    }
  }
  return nullptr;
}

}  // namespace legacy::dbisam
