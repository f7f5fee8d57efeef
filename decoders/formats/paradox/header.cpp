#include "decoders/formats/paradox/header.h"

#include <algorithm>

#include "decoders/base/ascii.h"
#include "decoders/system/paths.h"

namespace legacy::paradox {
namespace {

struct TypeFacts {
  Type type;
  std::string_view name;
  ColumnKind kind;
  uint32_t size;  // 0: as declared
};

constexpr TypeFacts kTypeFacts[] = {
    {Type::alpha, "Alpha", ColumnKind::text, 0},
    {Type::date, "Date", ColumnKind::date, 4},
    {Type::int16, "Short", ColumnKind::integer, 2},
    {Type::int32, "Long", ColumnKind::integer, 4},
    {Type::money, "Money", ColumnKind::real, 8},
    {Type::number, "Number", ColumnKind::real, 8},
    {Type::logical, "Logical", ColumnKind::boolean, 1},
    {Type::memo, "Memo", ColumnKind::text, 0},
    {Type::binary, "Binary", ColumnKind::blob, 0},
    {Type::formatted_memo, "FmtMemo", ColumnKind::blob, 0},
    {Type::ole, "OLE", ColumnKind::blob, 0},
    {Type::graphic, "Graphic", ColumnKind::blob, 0},
    {Type::time, "Time", ColumnKind::time, 4},
    {Type::timestamp, "Timestamp", ColumnKind::timestamp, 8},
    {Type::autoincrement, "AutoInc", ColumnKind::integer, 4},
    {Type::bcd, "BCD", ColumnKind::decimal, 17},
    {Type::bytes, "Bytes", ColumnKind::blob, 0},
};

template <class... Parts>
[[noreturn]] void not_paradox(Parts... why) {
  fail(Fault::usage, "not a Paradox table: ", why...);
}

Field field_from(ByteView definition, uint32_t offset) {
  constexpr uint32_t kMostScale = 32;
  const auto type = static_cast<Type>(definition.u8(0));
  const uint32_t length = definition.u8(1);
  const auto* facts = std::find_if(std::begin(kTypeFacts), std::end(kTypeFacts),
                                   [type](const TypeFacts& each) { return each.type == type; });
  if (facts != std::end(kTypeFacts)) {
    const bool is_bcd = type == Type::bcd;
    Field field{"",
                type,
                facts->name,
                facts->kind,
                offset,
                is_bcd ? facts->size : length,
                is_bcd ? length : 0};
    const uint32_t least = field.is_blob() ? kBlobPointerBytes : 1;
    if (field.scale <= kMostScale &&
        (facts->size != 0 ? field.size == facts->size : field.size >= least)) {
      return field;
    }
  }
  not_paradox("it has a field of type ", definition.u8(0), " and length ", length);
}

std::string_view take_name(ByteView header, size_t& at) {
  const ByteView name = header.from(std::min(at, header.size())).until('\0');
  at += name.size() + 1;
  return name.chars();
}

}  // namespace

// There is no magic number, so everything must agree.
Header read_header(Reader& file, bool is_index) {
  constexpr size_t kOldFieldList = 0x58;
  constexpr size_t kFieldList = 0x78;
  const ByteView bytes =
      file.size() > kOldFieldList ? file.up_to(0, file.at(2, 2).le<uint16_t>(0)) : ByteView();
  const uint8_t version = bytes.size() > kOldFieldList ? bytes.u8(0x39) : 0;
  if (version < 3 || version > 12 || bytes.size() != bytes.le<uint16_t>(2) || bytes.u8(5) == 0 ||
      bytes.u8(5) > 32) {
    not_paradox("it has no header of versions 3 to 7");
  }
  if (!is_index && bytes.u8(4) != 0 && bytes.u8(4) != 2) {
    not_paradox("it may be one of a table's index files");
  }
  const bool is_old = version < 5;
  const size_t field_count = bytes.le<uint16_t>(0x21);
  size_t at = is_old ? kOldFieldList : kFieldList;
  if (field_count == 0 || field_count > 255 || field_count < bytes.le<uint16_t>(0x23) ||
      !bytes.holds(at, field_count * 2)) {
    not_paradox("its header has ", field_count, " fields");
  }
  constexpr std::string_view kLevels[] = {"3.0", "3.5", "4", "4", "4", "4", "4", "5", "5", "7"};
  Header header{kLevels[version - 3],
                bytes.le<uint16_t>(2),
                bytes.u8(5) * 1024U,
                0,
                bytes.le<uint32_t>(6),
                bytes.le<uint16_t>(0x0A),
                bytes.le<uint16_t>(0x0C),
                bytes.le<uint16_t>(0x0E),
                bytes.le<uint32_t>(is_old ? 0x25 : 0x5C) != 0};
  for (; header.fields.size() < field_count; at += 2) {
    header.row_bytes +=
        header.fields.emplace_back(field_from(bytes.sub(at, 2), header.row_bytes)).size;
  }
  at += 4 + 4 * field_count +
        (version == 12 ? 261 : 79);  // stale addresses, and a name for the table
  for (Field& field : header.fields) {
    field.stored_name = take_name(bytes, at);
  }
  if (header.row_bytes != bytes.le<uint16_t>(0) ||
      header.row_bytes + kBlockHeadBytes > header.block_bytes || at > bytes.size()) {
    not_paradox("its fields do not fit its rows, or their names its header");
  }
  header.key_fields = bytes.u8(4) == 2 ? 0 : bytes.le<uint16_t>(0x23);
  header.layout_number = bytes.u8(0x2E);
  header.last_autoincrement = bytes.le<int32_t>(0x49);
  header.names_end = at;
  const std::string driver = is_old ? "" : lowered(take_name(bytes, at += 2 * field_count));
  header.encoding = driver == "blrom800"
                        ? Encoding::named("hp-roman8")
                        : Encoding::numbered(is_old ? 437 : bytes.le<uint16_t>(0x6A));
  header.encoding_is_meant =
      header.encoding != nullptr && !driver.empty() && !lists_word("dbwinus0 ascii", driver);
  return header;
}

bool starts_like_paradox(const std::string& path, Reader& file) {
  constexpr uint16_t kHeaderStep = 2048;
  const ByteView start = file.up_to(0, 0x3A);
  const bool has_version = start.size() > 0x39 && start.u8(0x39) >= 3 && start.u8(0x39) <= 12;
  const bool is_named_so = equal_ignoring_case(extension_of(path), "db");
  return start.size() >= 6 && start.le<uint16_t>(0) > 0 && start.le<uint16_t>(2) > 0 &&
         start.le<uint16_t>(2) % kHeaderStep == 0 && (start.u8(4) == 0 || start.u8(4) == 2) &&
         start.u8(5) >= 1 && start.u8(5) <= 32 &&
         (has_version ? is_named_so || file.size() < start.le<uint16_t>(2)
                      : is_named_so && start.size() <= 0x39);
}

bool looks_like_paradox(Reader& file) {
  try {
    return !read_header(file).fields.empty();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace legacy::paradox
