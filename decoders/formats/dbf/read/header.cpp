#include "decoders/formats/dbf/read/header.h"

#include <algorithm>
#include <array>
#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/block.h"

namespace legacy::dbf {
namespace {

// `header` needs its version, layout and null_flags; `flags` are Visual FoxPro's.
Form form_of(const Header& header, const Field& field, uint8_t flags) {
  const bool level7 = header.layout == Layout::level7;
  const bool varying = header.is_visual_foxpro() || !header.null_flags.empty();
  const auto if_width = [&](uint32_t width, Form form) {
    return field.width == width ? form : Form::bytes;
  };
  switch (field.type) {
    case 'C':
      return Form::text;
    case 'N':
      return field.decimals == 0 ? Form::whole_number : Form::real_number;
    case 'F':
      return Form::real_number;
    case 'L':
      return Form::logical;
    case 'D':
      return field.width == 3 || field.width == 4 ? Form::day_number : Form::date;
    case 'M':
      return (flags & kBinaryField) != 0 ? Form::binary_memo : Form::text_memo;
    case 'G':
    case 'P':
      return Form::binary_memo;
    case 'B':
      return field.width == 8 ? Form::real : Form::binary_memo;
    case 'W':
      return field.width == 4 || (field.width == 10 && !varying) ? Form::binary_memo
                                                                 : Form::utf16_text;
    case 'I':
    case '+':
    case '^':
    case '2':
    case '4':
      if (level7) {
        return if_width(4, Form::ordered_integer);
      }
      return field.width >= 1 && field.width <= 4 ? Form::integer : if_width(8, Form::integer);
    case 'O':
      return if_width(8, level7                      ? Form::ordered_real
                         : header.is_visual_foxpro() ? Form::sign_flipped_real
                                                     : Form::real);
    case '8':
      return if_width(8, Form::real);
    case 'Y':
      return if_width(8, Form::currency);
    case '@':
    case '=':
      return if_width(8, level7 ? Form::borland_timestamp : Form::timestamp);
    case 'T':
    case '7':
      return field.width == 4 ? Form::time_of_day : if_width(8, Form::datetime);
    case 'V':
      return varying ? Form::varchar : if_width(4, Form::integer);
    case 'Q':
      return varying ? Form::varbinary : Form::bytes;
    default:
      return Form::bytes;
  }
}

constexpr uint32_t kDbase2HeaderBytes = 521;

constexpr std::pair<uint8_t, std::string_view> kDialects[] = {
    {0x02, "FoxBASE"},        {0x03, "dBASE III"},     {0x83, "dBASE III"},
    {0x04, "dBASE IV"},       {0x8C, "dBASE IV"},      {0x8B, "dBASE IV"},
    {0x43, "dBASE IV"},       {0x63, "dBASE IV"},      {0x7B, "dBASE IV"},
    {0x8E, "dBASE IV"},       {0xCB, "dBASE IV"},      {0xEB, "dBASE IV"},
    {0x05, "dBASE 5"},        {0xF5, "FoxPro 2"},      {0xFB, "FoxBASE"},
    {0x30, "Visual FoxPro"},  {0x31, "Visual FoxPro"}, {0x32, "Visual FoxPro"},
    {0xE5, "HiPer-SIx"},      {0x06, "SIx encrypted"}, {0x86, "SIx encrypted"},
    {0xE6, "SIx encrypted"},  {0xF6, "SIx encrypted"}, {0x07, "Visual Objects"},
    {0x87, "Visual Objects"}, {0xB3, "FlagShip"},      {0x13, "FlagShip"},
    {0x23, "FlagShip"},       {0x33, "FlagShip"},      {0x93, "FlagShip"},
};

std::string_view dialect_of(uint8_t version) {
  const auto* found = std::find_if(std::begin(kDialects), std::end(kDialects),
                                   [&](const auto& entry) { return entry.first == version; });
  return found == std::end(kDialects) ? "" : found->second;
}

int full_year(int stored) { return stored + (stored < 80 ? 2000 : 1900); }

template <class... Parts>
[[noreturn]] void not_dbf(Parts... why) {
  fail(Fault::usage, "not a DBF file: ", why...);
}

uint64_t total_width(const std::vector<Field>& fields, bool long_text) {
  uint64_t total = 1;
  for (const Field& field : fields) {
    total += field.width + (long_text && field.type == 'C' ? field.decimals * 256 : 0);
  }
  return total;
}

// Returns where the descriptors end.
uint32_t read_descriptors(ByteView bytes, Header& header) {
  const DescriptorShape shape = shape_of(header.layout);
  uint32_t at = shape.first;
  for (; bytes.holds(at, shape.size) && bytes.u8(at) != 0x0D; at += shape.size) {
    const ByteView descriptor = bytes.sub(at, shape.size);
    const uint8_t type = descriptor.u8(shape.type);
    if (type <= ' ' || type > '~') {
      // Some writers end the list with 00 or 0A, and padding may follow.
      if ((descriptor.u8(0) == 0 || descriptor.u8(0) == 0x0A) && !header.fields.empty()) {
        break;
      }
      not_dbf("field ", header.fields.size() + 1, " at offset ", at, " has no type letter");
    }
    Field& field = header.fields.emplace_back();
    field.stored_name = descriptor.head(shape.name_bytes).until('\0').chars();
    field.type = upper(static_cast<char>(type));
    field.width = descriptor.u8(shape.width);
    field.decimals = descriptor.u8(shape.decimals);
  }
  return at;
}

// Field offsets come from adding up the widths: the stored ones are often wrong.
void place_fields(Header& header, uint32_t record_length) {
  const uint64_t short_total = total_width(header.fields, false);
  const uint64_t long_total = total_width(header.fields, true);
  const bool long_text = short_total != record_length &&
                         (long_total == record_length ||
                          (long_total == record_length + 1 && short_total < record_length));
  const uint64_t total = long_text ? long_total : short_total;
  // Some writers leave the flag byte out of the record length.
  if (total > record_length + 1 || (record_length == 0 && !header.fields.empty())) {
    not_dbf("its fields take ", total, " bytes but its records only ", record_length);
  }
  header.widths_fill_record = total >= record_length;
  header.records.stride = std::max(record_length, static_cast<uint32_t>(total));
  header.records.lead = kBlockLead;
  // One GIS library writes 255 bytes for each field that it declares as 254.
  const auto is_widest = [](const Field& field) {
    return field.type == 'C' && field.width == 254 && field.decimals == 0;
  };
  header.surplus = header.records.stride - static_cast<uint32_t>(total);
  const bool widen = header.layout == Layout::classic &&
                     std::cmp_equal(header.surplus, std::count_if(header.fields.begin(),
                                                                  header.fields.end(), is_widest));
  header.surplus = widen || header.fields.empty() ? 0 : header.surplus;
  uint32_t offset = kBlockLead + 1;
  for (Field& field : header.fields) {
    if (field.type == 'C') {
      field.width += widen && is_widest(field) ? 1 : 0;
      field.width += long_text ? field.decimals * 256 : 0;
      field.decimals = 0;
    }
    field.offset = offset;
    offset += field.width;
  }
}

std::optional<Counter> counter_of(const Header& header, const Field& field, ByteView descriptor,
                                  uint32_t at) {
  const bool is_binary = field.form == Form::integer || field.form == Form::ordered_integer;
  if (header.layout != Layout::classic) {
    return field.type == '+' && is_binary ? std::optional(Counter{at + 42}) : std::nullopt;
  }
  const uint8_t flags = descriptor.u8(18);
  const uint8_t step = descriptor.u8(23);
  if (field.type == '^' && is_binary) {
    return Counter{at + 24, 8, 1, true};
  }
  // Harbour flags fields in any dialect. There dBASE leaves junk, which seldom looks this tidy.
  const bool flagged = header.is_visual_foxpro()
                           ? (flags & kAutoincrementField) != 0
                           : (flags & ~(kNullableField | kBinaryField)) == kAutoincrementField &&
                                 step != 0 && descriptor.u8(31) == 0;
  const bool is_digits = field.is_in_digits();
  if (!(field.type == '+' || flagged) || !(is_binary || is_digits || field.form == Form::real)) {
    return std::nullopt;
  }
  const bool is_long = is_digits ? field.width > 9 + field.decimals + (field.decimals > 0 ? 1 : 0)
                                 : field.width > 4 + field.decimals || field.form == Form::real;
  return Counter{at + (is_long ? 24 : 19), is_long ? 8U : 4U, std::max<uint32_t>(step, 1)};
}

// Bits are handed out in field order, a field's length bit before its null bit.
void interpret_fields(ByteView bytes, Header& header) {
  const auto is_null_flags = [](const Field& field) { return field.type == '0'; };
  const auto flags_field = std::find_if(header.fields.begin(), header.fields.end(), is_null_flags);
  if (flags_field != header.fields.end()) {
    header.null_flags = {flags_field->offset, flags_field->offset + flags_field->width};
  }
  uint32_t bits_used = 0;
  const auto next_bit = [&]() -> FlagBit {
    const uint32_t bit = bits_used++;
    if (bit / 8 >= header.null_flags.size()) {
      return {};
    }
    return {static_cast<uint32_t>(header.null_flags.first) + bit / 8,
            static_cast<uint8_t>(1U << bit % 8)};
  };

  const DescriptorShape shape = shape_of(header.layout);
  const bool has_flags =
      header.layout == Layout::classic && (header.is_visual_foxpro() || !header.null_flags.empty());
  uint32_t at = shape.first;
  for (Field& field : header.fields) {
    const uint8_t flags = has_flags ? bytes.u8(at + 18) : 0;
    field.form = form_of(header, field, flags);
    field.is_binary = (flags & kBinaryField) != 0;
    field.free_decimals = field.type == 'F' && field.decimals == 0 && header.language == 0 &&
                          (header.version & 0x7F) == 3;
    if (field.form == Form::varchar || field.form == Form::varbinary) {
      field.short_bit = next_bit();
    }
    if ((flags & kNullableField) != 0) {
      field.null_bit = next_bit();
    }
    field.counter = counter_of(header, field, bytes.sub(at, shape.size), at);
    at += shape.size;
  }
  std::erase_if(header.fields, is_null_flags);
}

Header read_dbase2(Reader& file) {
  const ByteView bytes = file.up_to(0, kDbase2HeaderBytes);
  Header header;
  header.version = bytes.u8(0);
  header.layout = Layout::dbase2;
  header.count = bytes.le<uint16_t>(1);
  header.modified = {full_year(bytes.u8(5)), bytes.u8(3), bytes.u8(4)};
  header.records.start = kDbase2HeaderBytes;
  read_descriptors(bytes, header);
  place_fields(header, bytes.le<uint16_t>(6));
  if (header.fields.empty() || !header.widths_fill_record || bytes.size() < kDbase2HeaderBytes) {
    not_dbf("its header is not that of dBASE II");
  }
  interpret_fields(bytes, header);
  return header;
}

Header read_later(Reader& file, Layout layout) {
  const auto length = file.at(8, 2).le<uint16_t>(0);
  if (length < shape_of(layout).first) {
    not_dbf("its header length is ", length);
  }
  if (length > file.size()) {
    not_dbf("it ends at ", file.size(), " bytes, inside a header of ", length);
  }
  const ByteView bytes = file.at(0, length);
  Header header;
  header.version = bytes.u8(0);
  header.layout = layout;
  header.modified = {full_year(bytes.u8(kDateOffset)), bytes.u8(kDateOffset + 1),
                     bytes.u8(kDateOffset + 2)};
  header.count = bytes.le<uint32_t>(kCountOffset);
  header.records.start = length;
  header.marked_in_transaction = bytes.u8(14) == 1;
  header.marked_encrypted = bytes.u8(15) == 1;
  header.flags = bytes.u8(kFlagsOffset);
  header.language = bytes.u8(kLanguageOffset);
  const uint32_t end = read_descriptors(bytes, header);
  place_fields(header, bytes.le<uint16_t>(10));
  if (layout == Layout::level7) {
    header.driver_name = bytes.sub(32, 32).until('\0').chars();
  } else if (bytes.holds(end + 1, 263)) {
    header.backlink = trimmed(bytes.sub(end + 1, 263).until('\0').chars());
  }
  // Plain text can pass for descriptors, but then neither the widths nor the date make sense.
  const bool known = !dialect_of(header.version).empty();
  const bool dated = header.modified.month <= 12 && header.modified.day <= 31;
  if (header.widths_fill_record ? header.fields.empty() && !known
                                : header.fields.empty() || !known || !dated) {
    not_dbf("its header describes no table (version byte ", header.version, ")");
  }
  interpret_fields(bytes, header);
  return header;
}

// For version bytes that two layouts use: the first layout, unless only the second adds up.
template <class First>
Header read_either(Reader& file, First read_first) {
  std::optional<Header> first;
  try {
    first = read_first();
  } catch (const Error&) {
    return read_later(file, Layout::classic);
  }
  try {
    if (!first->widths_fill_record) {
      Header classic = read_later(file, Layout::classic);
      return classic.widths_fill_record ? classic : *first;
    }
  } catch (const Error&) {
    return *first;
  }
  return *first;
}

bool could_be_clear(const Header& header, ByteView record) {
  const uint8_t flag = record.u8(kBlockLead);
  return (flag == ' ' || flag == kDeletedFlag || flag == 0) &&
         std::all_of(header.fields.begin(), header.fields.end(), [&](const Field& field) {
           const ByteView bytes = field.in(record);
           const bool is_ascii_field = field.form == Form::whole_number ||
                                       field.form == Form::real_number ||
                                       field.form == Form::date || field.form == Form::logical;
           const bool is_text_field = field.form == Form::text || is_ascii_field;
           return (!is_ascii_field || is_ascii(bytes.chars())) &&
                  (!is_text_field || std::none_of(bytes.begin(), bytes.end(),
                                                  [](uint8_t c) { return c > 0 && c < 9; }));
         });
}

}  // namespace

bool Header::has_memo_fields() const {
  return std::any_of(fields.begin(), fields.end(),
                     [](const Field& field) { return field.is_memo(); });
}

std::string Header::dialect() const {
  if (layout != Layout::classic) {
    return layout == Layout::dbase2 ? "dBASE II" : "dBASE 7";
  }
  return dialect_of(version).empty() ? concat("xBase ", version) : std::string(dialect_of(version));
}

Header read_header(Reader& file) {
  if (file.size() < 32) {
    not_dbf("it has only ", file.size(), " bytes");
  }
  switch (file.at(0, 1).u8(0)) {
    case 0x02:
      return read_either(file, [&] { return read_dbase2(file); });
    case 0x04:
    case 0x8C:
      return read_either(file, [&] { return read_later(file, Layout::level7); });
    default:
      return read_later(file, Layout::classic);
  }
}

bool starts_like_dbf(const std::string& /*path*/, Reader& file) {
  const ByteView start = file.up_to(0, 44);
  if (start.size() < 12 || dialect_of(start.u8(0)).empty()) {
    return false;
  }
  const bool has_field = start.size() < 44 || (is_letter(static_cast<char>(start.u8(32))) &&
                                               is_letter(static_cast<char>(start.u8(43))));
  return start.u8(2) >= 1 && start.u8(2) <= 12 && start.u8(3) >= 1 && start.u8(3) <= 31 &&
         start.u8(7) == 0 && start.le<uint16_t>(8) > std::max<uint64_t>(file.size(), 64) &&
         start.le<uint16_t>(10) > 1 && has_field;
}

bool looks_like_dbf(Reader& file) {
  try {
    const Header header = read_header(file);
    // Without fields there is little to go by, and the start of other files can pass for it.
    return !header.fields.empty() ||
           (header.records.start <= 32 + 264 && header.records.stride == 1 &&
            file.size() >= header.data_end() && file.size() <= header.data_end() + 1);
  } catch (const Error& error) {
    if (error.fault() == Fault::io) {
      throw;
    }
    return false;
  }
}

// The mark alone proves nothing: some writers set it over clear records.
void require_unencrypted(const Header& header, Reader& file) {
  const RecordArea& area = header.records;
  const auto sampled = std::min<uint64_t>(
      {header.marked_encrypted ? 8U : 0U, header.count, area.records_that_fit(file.size())});
  uint64_t clear = 0;
  for (uint64_t record = 0; record < sampled; ++record) {
    clear += could_be_clear(header, area.record(file, record)) ? 1 : 0;
  }
  if (header.dialect() == "SIx encrypted" || clear * 2 < sampled) {
    fail(Fault::unsupported, "the table is encrypted; decrypt it with the program that wrote it");
  }
}

}  // namespace legacy::dbf
