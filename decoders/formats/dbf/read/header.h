#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/dates.h"
#include "decoders/parts/record_area.h"
#include "decoders/streams/reader.h"

namespace legacy::dbf {

inline constexpr uint8_t kDeletedFlag = '*';
inline constexpr uint8_t kEndMark = 0x1A;

// Offsets in the header of every dialect after dBASE II.
inline constexpr uint32_t kDateOffset = 1;
inline constexpr uint32_t kCountOffset = 4;
inline constexpr uint32_t kFlagsOffset = 28;
inline constexpr uint32_t kLanguageOffset = 29;
inline constexpr uint8_t kHasStructuralIndex = 1;
inline constexpr uint8_t kHasMemo = 2;

// Visual FoxPro's field flags.
inline constexpr uint8_t kNullableField = 2;
inline constexpr uint8_t kBinaryField = 4;
inline constexpr uint8_t kAutoincrementField = 8;

// How a field's bytes are to be read: what the type letter means in this dialect at this width.
enum class Form : uint8_t {
  text,
  utf16_text,
  varchar,
  varbinary,
  bytes,
  whole_number,  // in ASCII, as is the next
  real_number,
  integer,          // little-endian, divided by 10^decimals
  ordered_integer,  // big-endian with the sign flipped, so that bytes sort as numbers do
  currency,
  real,  // a little-endian double
  ordered_real,
  sign_flipped_real,
  logical,
  date,        // YYYYMMDD
  day_number,  // Julian
  time_of_day,
  datetime,   // day number and milliseconds, rounded to the second
  timestamp,  // the same, not rounded
  borland_timestamp,
  text_memo,
  binary_memo,
};

// One bit of a record's _NullFlags field. With no mask it is never set.
struct FlagBit {
  uint32_t offset = 0;
  uint8_t mask = 0;

  bool is_set(ByteView record) const { return (record.u8(offset) & mask) != 0; }
};

// Where the header keeps the next number of an autoincrement field.
struct Counter {
  uint32_t offset = 0;
  uint32_t bytes = 4;
  uint32_t step = 1;
  // Harbour's row version: it counts every change, and the header has the last number given.
  bool is_version = false;
};

// Offsets in a record count from kBlockLead bytes before its flag byte; see block.h.
struct Field {
  std::string stored_name;
  char type = 'C';
  Form form = Form::bytes;
  uint32_t offset = 0;
  uint32_t width = 0;
  uint32_t decimals = 0;
  // DBFKit declares no decimals for F, whose values have them all the same.
  bool free_decimals = false;
  bool is_binary = false;    // Visual FoxPro says that the text is really bytes
  bool ends_in_nul = false;  // a memo of a FoxPro project, which stores text as C does
  FlagBit null_bit;
  FlagBit short_bit;  // varchar and varbinary: the last byte is the length
  std::optional<Counter> counter;

  bool is_in_digits() const { return form == Form::whole_number || form == Form::real_number; }
  bool is_memo() const { return form == Form::text_memo || form == Form::binary_memo; }
  ByteView text_of_memo(ByteView memo) const {
    const ByteView text = memo.until('\0');
    return ends_in_nul && text.size() + 1 == memo.size() ? text : memo;
  }
  ByteView in(ByteView record) const { return record.sub(offset, width); }
};

enum class Layout : uint8_t { dbase2, classic, level7 };

// Where things are in a layout's list of field descriptors.
struct DescriptorShape {
  uint32_t first, size, name_bytes, type, width, decimals;
};

constexpr DescriptorShape shape_of(Layout layout) {
  constexpr std::array<DescriptorShape, 3> kShapes = {
      {{8, 16, 11, 11, 12, 15}, {32, 32, 11, 11, 16, 17}, {68, 48, 32, 32, 33, 34}}};
  return kShapes[static_cast<size_t>(layout)];
}

struct Header {
  uint8_t version = 0;
  Layout layout = Layout::classic;
  Date modified;
  uint32_t count = 0;
  RecordArea records;
  uint8_t flags = 0;
  uint8_t language = 0;
  bool marked_encrypted = false;
  bool marked_in_transaction = false;
  bool widths_fill_record = false;
  uint32_t surplus = 0;       // bytes at the end of a record that no field has
  std::string driver_name;    // dBASE 7
  std::string backlink;       // Visual FoxPro: the path of the table's container
  std::vector<Field> fields;  // without _NullFlags
  Range null_flags;           // its bytes in a record

  bool is_visual_foxpro() const { return version >= 0x30 && version <= 0x32; }
  bool has_memo_fields() const;
  uint64_t data_end() const { return records.offset_of(count); }
  std::string dialect() const;
};

// Throws an error that says why if the file is no DBF table.
Header read_header(Reader& file);
bool looks_like_dbf(Reader& file);
// For Format::resembles.
bool starts_like_dbf(const std::string& path, Reader& file);
// Throws if the records are ciphertext.
void require_unencrypted(const Header& header, Reader& file);

}  // namespace legacy::dbf
