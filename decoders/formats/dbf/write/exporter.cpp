#include "decoders/formats/dbf/write/exporter.h"

#include <charconv>

#include "decoders/base/ascii.h"
#include "decoders/base/names.h"
#include "decoders/base/numbers.h"
#include "decoders/formats/dbf/write/new_table.h"
#include "decoders/storage/paths.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

// ASCII letters, digits and underscores, starting with a letter: what every xBase program accepts.
// A name in another script would leave nothing, so it keeps its letters if they take a byte each.
std::string stored_name(const std::string& wanted, TextEncoder& encoder) {
  std::string foreign;
  const bool keeps_foreign = std::none_of(wanted.begin(), wanted.end(), is_letter) &&
                             encoder.encoding().kind() == Encoding::Kind::single_byte &&
                             encoder.encode(wanted, foreign);
  std::string name;
  for (const char32_t code : code_points(wanted)) {
    const char c = keeps_foreign ? foreign[name.size()]
                   : code < 0x80 ? static_cast<char>(code)
                                 : '_';
    name += is_letter(c) || is_digit(c) || !is_ascii(c) ? c : '_';
  }
  name = trimmed_right(name, "_");
  return name.empty() || name[0] == '_' || is_digit(name[0]) ? concat('F', name) : name;
}

// In the spool a row is its length, then for each value its kind, a number and any bytes.
void pack_value(Value value, std::string& out) {
  const bool has_bytes = value.kind() >= Value::Kind::text;
  out += static_cast<char>(value.kind());
  out += le_bytes(has_bytes ? static_cast<int64_t>(value.bytes().size()) : value.integer());
  out += has_bytes ? value.bytes() : "";
}

Value unpack_value(ByteView& row) {
  const auto kind = static_cast<Value::Kind>(row.u8(0));
  const ByteView number = row.sub(1, 8);
  const ByteView bytes = row.sub(9, kind >= Value::Kind::text ? number.le<uint64_t>(0) : 0);
  row = row.from(9 + bytes.size());
  switch (kind) {
    case Value::Kind::integer:
      return Value::of_integer(number.le<int64_t>(0));
    case Value::Kind::real:
      return Value::of_real(number.le<double>(0));
    case Value::Kind::text:
      return Value::of_text(bytes.chars());
    case Value::Kind::blob:
      return Value::of_blob(bytes);
    default:
      return {};
  }
}

// Writes rows as a new table whose fields are chosen to hold them. The rows wait in a spool until
// all are known, so whatever produces them runs only once.
class DbfExporter final : public Exporter {
 public:
  DbfExporter(std::string path, Options options, std::vector<Column> columns);

  void add(std::span<const Value> row) override;
  uint64_t finish() override;

 private:
  // What one column's values need.
  struct Needs {
    bool nulls = false;
    bool numbers = false;
    bool reals = false;
    bool texts = false;
    bool blobs = false;
    bool all_dates = true;  // among the texts, as is the next
    bool all_timestamps = true;
    bool exact_in_double = true;
    size_t text_bytes = 1;    // numbers too, written as text
    size_t whole_digits = 1;  // with the sign
    size_t decimals = 0;
  };

  void note(Needs& needs, Value value);
  FieldSpec choose_field(const Needs& needs, const std::string& name) const;
  std::vector<FieldSpec> choose_fields();

  std::string path_;
  Options options_;
  const Dialect& dialect_;
  TextEncoder encoder_;
  std::vector<Column> columns_;
  std::vector<Needs> needs_;
  std::shared_ptr<PendingFile> spool_;
  std::string buffer_;
  uint64_t rows_ = 0;
};

DbfExporter::DbfExporter(std::string path, Options options, std::vector<Column> columns)
    : path_(std::move(path)),
      options_(std::move(options)),
      dialect_(dialect_to_write(options_)),
      encoder_(encoding_to_write(options_)),
      columns_(std::move(columns)),
      needs_(columns_.size()),
      spool_(std::make_shared<PendingFile>(nullptr, folder_of(path_))) {
  require_absent(path_);
  if (const auto listed = options_.value(kColumns);
      listed && parse_columns(*listed, dialect_).size() != columns_.size()) {
    fail(Fault::usage, "columns= must list one column for each of the query's ", columns_.size());
  }
}

void DbfExporter::add(std::span<const Value> row) {
  for (size_t column = 0; column < row.size(); ++column) {
    note(needs_[column], row[column]);
  }
  buffer_.assign(8, '\0');
  for (const Value value : row) {
    pack_value(value, buffer_);
  }
  overwrite(buffer_, 0, le_bytes(uint64_t{buffer_.size() - 8}));
  spool_->write(spool_->size(), buffer_);
  ++rows_;
}

void DbfExporter::note(Needs& needs, Value value) {
  needs.nulls = needs.nulls || value.is_null();
  needs.blobs = needs.blobs || value.kind() == Value::Kind::blob;
  if (value.is_text()) {
    const std::string_view text = value.bytes();
    needs.texts = true;
    // Text that cannot be encoded is refused later, with its row and column.
    needs.text_bytes =
        std::max(needs.text_bytes, encoder_.encode(text, buffer_) ? buffer_.size() : size_t{1});
    needs.all_dates = needs.all_dates && text.size() == 10 && parse_timestamp(text);
    needs.all_timestamps =
        needs.all_timestamps && text.size() == 19 && text[10] == ' ' && parse_timestamp(text);
  } else if (value.is_number()) {
    std::string digits = number_text(value);
    needs.numbers = true;
    needs.text_bytes = std::max(needs.text_bytes, digits.size());
    if (value.kind() == Value::Kind::real) {
      std::array<char, 400> fixed{};
      digits.assign(fixed.data(), std::to_chars(fixed.data(), fixed.data() + fixed.size(),
                                                value.real(), std::chars_format::fixed)
                                      .ptr);
      needs.reals = true;
    } else if (value.integer() > kExactInDouble || value.integer() < -kExactInDouble) {
      needs.exact_in_double = false;
    }
    const size_t point = std::min(digits.find('.'), digits.size());
    needs.whole_digits =
        std::max(needs.whole_digits, std::isinf(value.number()) ? size_t{kWidestNumber} : point);
    needs.decimals = std::max({needs.decimals, digits.size() - std::min(point + 1, digits.size()),
                               size_t{needs.reals ? 1U : 0U}});
  }
}

FieldSpec DbfExporter::choose_field(const Needs& needs, const std::string& name) const {
  const bool vfp = dialect_.is_visual_foxpro();
  const auto field = [&](char type, size_t width = 0, size_t decimals = 0) {
    return FieldSpec{name, type,
                     width == 0 ? fixed_width(type, dialect_) : static_cast<uint32_t>(width),
                     static_cast<uint32_t>(decimals), vfp && needs.nulls};
  };
  if (needs.blobs) {
    if (!dialect_.has('G')) {
      fail(Fault::constraint, "column ", name,
           " holds blobs, which need dialect=", dialects_with('G'));
    }
    return field(vfp ? 'W' : dialect_.has('B') ? 'B' : 'G');
  }
  if (needs.numbers && !needs.texts) {
    const size_t width = needs.whole_digits + (needs.decimals > 0 ? needs.decimals + 1 : 0);
    if (width > kWidestClassicNumber && needs.exact_in_double && (vfp || dialect_.has('O'))) {
      return field(vfp ? 'B' : 'O');
    }
    if (width > kWidestNumber) {
      fail(Fault::constraint, "column ", name, " needs ", width,
           " digits, too wide for type N; round it, or use dialect=vfp or dbase7");
    }
    return field('N', width, needs.decimals);
  }
  if (needs.texts && !needs.numbers) {
    if (needs.all_dates) {
      return field('D');
    }
    if (needs.all_timestamps && (vfp || dialect_.has('@'))) {
      return field(vfp ? 'T' : '@');
    }
  }
  return needs.text_bytes <= kWidestText ? field('C', needs.text_bytes) : field('M');
}

std::vector<FieldSpec> DbfExporter::choose_fields() {
  if (const auto listed = options_.value(kColumns)) {
    return parse_columns(*listed, dialect_);
  }
  UniqueNames names;
  std::vector<FieldSpec> fields;
  for (size_t column = 0; column < columns_.size(); ++column) {
    fields.push_back(choose_field(needs_[column], columns_[column].name));
    const std::string stored =
        names.claim(stored_name(columns_[column].name, encoder_), dialect_.longest_name);
    fields.back().name = to_utf8(ByteView(stored), encoder_.encoding());
  }
  return fields;
}

uint64_t DbfExporter::finish() {
  NewTable table(path_, dialect_, choose_fields(), options_);
  Reader spool(spool_);
  std::vector<std::optional<Value>> values(columns_.size());
  for (uint64_t row = 0, offset = 0; row < rows_; ++row) {
    const auto length = spool.at(offset, 8).le<uint64_t>(0);
    ByteView packed = spool.at(offset + 8, length);
    offset += 8 + length;
    std::generate(values.begin(), values.end(), [&] { return unpack_value(packed); });
    try {
      table.append(values);
    } catch (const Error& error) {
      throw error.within(concat("row ", row + 1));
    }
  }
  table.publish();
  return rows_;
}

}  // namespace

std::unique_ptr<Exporter> begin_export(const std::string& path, const Options& options,
                                       const std::vector<Column>& columns) {
  return std::make_unique<DbfExporter>(path, options, columns);
}

}  // namespace legacy::dbf
