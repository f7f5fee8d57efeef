#include "decoders/formats/fdb/writer.h"

#include <bit>
#include <cfloat>

#include "decoders/base/ascii.h"
#include "decoders/base/names.h"
#include "decoders/formats/fdb/edited_table.h"
#include "decoders/text/text_encoder.h"
#include "decoders/text/utf8.h"

namespace legacy::fdb {
namespace {

// A C1 control becomes the byte of its number, which undoes how lcdr's converter reads that byte.
std::optional<std::string> encoded(std::string_view text, TextEncoder& encoder) {
  std::string bytes;
  if (text.find('\0') != std::string_view::npos) {
    return std::nullopt;
  }
  if (encoder.encode(text, bytes)) {
    return bytes;
  }
  bytes.clear();
  for (std::string one; !text.empty(); bytes += one) {
    const Utf8Character character = first_character(text);
    if (character.valid && character.code >= 0x80 && character.code < 0xA0 &&
        encoder.encoding().code_page() == 1252) {
      one = static_cast<char>(character.code);
    } else if (!encoder.encode(text.substr(0, character.length), one)) {
      return std::nullopt;
    }
    text.remove_prefix(character.length);
  }
  return bytes;
}

std::string stored_name(std::string_view name, TextEncoder& encoder) {
  const std::optional<std::string> bytes = encoded(name, encoder);
  if (!bytes || trimmed(*bytes).empty() || bytes->size() >= kMaxNameBytes ||
      std::any_of(bytes->begin(), bytes->end(),
                  [](char c) { return static_cast<uint8_t>(c) < ' '; })) {
    fail(Fault::usage, "'", printable(name), "' cannot be a name in ", encoder.encoding().name());
  }
  return *bytes;
}

// A word, or anything in double quotes.
std::string take_column_name(std::string_view& text) {
  text = trimmed(text);
  if (!text.starts_with('"')) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n,"));
    text.remove_prefix(word.size());
    return std::string(word);
  }
  std::string name;
  for (bool again = false; text.starts_with('"') && text.find('"', 1) != std::string_view::npos;
       again = true) {
    const size_t end = text.find('"', 1);
    name += text.substr(again ? 0 : 1, again ? end : end - 1);
    text.remove_prefix(end + 1);
  }
  return name;
}

std::vector<StoredColumn> parse_columns(std::string_view text, TextEncoder& encoder) {
  std::vector<StoredColumn> columns;
  UniqueNames names;
  // A table without columns shows that one.
  for (bool has_more = text != "_empty"; has_more;) {
    const std::string name = take_column_name(text);
    const size_t comma = text.find(',', text.find('(') < text.find(',') ? text.find(')') : 0);
    const std::string_view type = trimmed(text.substr(0, comma));
    const std::optional<Tag> tag = tag_named(type);
    if (!tag) {
      fail(Fault::usage, "column ", printable(name), ": the type '", printable(type),
           "' is none of INTEGER, BIGINT, FLOAT, BOOLEAN, TEXT, VARCHAR, UINT32, UINT64 and "
           "NOTHING, nor a converter's name for one");
    }
    if (names.claim(name) != name || columns.size() == kMaxColumns) {
      fail(Fault::usage, "column ", printable(name), " is repeated, or one too many");
    }
    columns.push_back({*tag, stored_name(name, encoder)});
    has_more = comma != std::string_view::npos;
    text.remove_prefix(has_more ? comma + 1 : 0);
  }
  return columns;
}

// Nothing if the type cannot hold it. A float is rounded, but not to infinity.
std::optional<uint64_t> bits_for(Tag tag, Value number) {
  constexpr double kRoundsToInfinity = 0x1.ffffffp127;
  if (tag == Tag::float32) {
    const double real = number.number();
    if (std::isfinite(real) && std::abs(real) >= kRoundsToInfinity) {
      return std::nullopt;
    }
    return std::bit_cast<uint32_t>(static_cast<float>(
        std::isfinite(real) ? std::clamp<double>(real, -FLT_MAX, FLT_MAX) : real));
  }
  const int64_t least = tag == Tag::int64 ? INT64_MIN : tag == Tag::int32 ? INT32_MIN : 0;
  const int64_t most = is_wide(tag)         ? INT64_MAX
                       : tag == Tag::int32  ? INT32_MAX
                       : tag == Tag::uint32 ? int64_t{UINT32_MAX}
                                            : 1;
  const std::optional<int64_t> integer = exact_integer(number);
  if (!integer || *integer < least || *integer > most || tag == Tag::nothing) {
    return std::nullopt;
  }
  return is_wide(tag) ? static_cast<uint64_t>(*integer) : static_cast<uint32_t>(*integer);
}

class FdbWriter final : public Writer {
 public:
  FdbWriter(const std::string& path, std::shared_ptr<Edit> edit, const Options& options,
            bool is_creator)
      : edit_(std::move(edit)),
        view_(std::make_shared<EditedTable>(path, edit_->contents(), options)),
        table_(view_->contents()),
        is_creator_(is_creator),
        encoder_(*encoding_for(options).encoding),
        values_(encoder_.encoding(), {}) {}

  UnitOfWork& transaction() override { return *edit_; }
  std::shared_ptr<Table> table() override { return view_; }

  uint64_t insert(Values values) override {
    const size_t row = table_.is_erased.size();
    cells_.assign(table_.columns.size(), {});
    draft(row, values);
    edit_->set_row(table_, row, cells_);
    return row;
  }

  void update(uint64_t record, Values values) override {
    const size_t row = existing_row(record);
    cells_.assign(table_.row(row).begin(), table_.row(row).end());
    if (draft(row, values)) {
      edit_->set_row(table_, row, cells_);
    }
  }

  void erase(uint64_t record) override { edit_->erase_row(table_, existing_row(record)); }

  void uncreate() noexcept override {
    if (is_creator_) {
      edit_->drop_table(table_);
    }
  }

 private:
  size_t existing_row(uint64_t record) const {
    edit_->require_same_numbers();
    if (record >= table_.is_erased.size() || table_.is_erased[static_cast<size_t>(record)]) {
      fail(Fault::usage, "there is no row ", record + 1);
    }
    return static_cast<size_t>(record);
  }

  // A cell that reads as the new value keeps its type and its bytes. False if all do.
  bool draft(size_t row, Values values) {
    bool differs = false;
    for (size_t column = 0; column < std::min(values.size(), cells_.size()); ++column) {
      const std::optional<Value>& value = values[column];
      const Tag tag = table_.columns[column].tag;
      if (!value || *value == value_of(cells_[column], tag, values_)) {
        continue;
      }
      const std::optional<Cell> cell = cell_for(tag, *value);
      if (!cell) {
        refuse(row, column, *value);
      }
      cells_[column] = *cell;
      differs = true;
    }
    return differs;
  }

  std::optional<Cell> cell_for(Tag tag, Value value) {
    if (value.is_null() || value.kind() == Value::Kind::blob) {
      return value.is_null() ? std::optional(Cell()) : std::nullopt;
    }
    if (is_text(tag)) {
      std::optional<std::string> bytes =
          encoded(value.is_text() ? std::string(value.bytes()) : number_text(value), encoder_);
      return bytes && bytes->size() <= kMaxValueBytes
                 ? std::optional(Cell::of_text(
                       tag, edit_->contents()->new_texts.emplace_back(std::move(*bytes))))
                 : std::nullopt;
    }
    if (value.is_text() && trimmed(value.bytes()).empty()) {
      return Cell();
    }
    const std::optional<Value> number = value.is_text() ? plain_number(value.bytes()) : value;
    const std::optional<uint64_t> bits = number ? bits_for(tag, *number) : std::nullopt;
    return bits ? std::optional(Cell{tag, 0, {*bits}}) : std::nullopt;
  }

  [[noreturn]] void refuse(size_t row, size_t column, Value value) const {
    const Column& described = view_->schema().columns[column];
    const std::string why =
        value.is_text() && described.type == ColumnType::text
            ? concat(" holds a NUL, or a character that ", encoder_.encoding().name(), " lacks")
            : concat(" does not fit the type ", described.native_type);
    throw Error(Fault::constraint, describe(value) + why)
        .in_column(described.name,
                   concat("table ", to_utf8(ByteView(table_.name), encoder_.encoding()), ", row ",
                          row + 1, ", column ", described.name, ": "));
  }

  std::shared_ptr<Edit> edit_;
  std::shared_ptr<EditedTable> view_;
  TableContents& table_;
  bool is_creator_;
  TextEncoder encoder_;
  ValueBuilder values_;
  std::vector<Cell> cells_;
};

}  // namespace

std::unique_ptr<Writer> begin_editing(const std::string& path, const Options& options) {
  return std::make_unique<FdbWriter>(path, Edit::join(path, options), options, false);
}

std::unique_ptr<Writer> begin_new_table(const std::string& path, const Options& options) {
  TextEncoder encoder(*encoding_for(options).encoding);
  const std::string name = options.value(kTable).value_or("");
  std::vector<StoredColumn> columns = naming(concat("table ", name), [&] {
    return parse_columns(options.value(kColumns).value_or(""), encoder);
  });
  const std::shared_ptr<Edit> edit = Edit::join(path, options);
  if (find_table(*edit->contents(), options) != nullptr) {
    fail(Fault::usage, "it already has a table ", name,
         "; give mode=rw in place of columns= to change that");
  }
  if (edit->contents()->tables.size() >= kMaxTablesInFile) {
    fail(Fault::too_big, "it already has ", kMaxTablesInFile, " tables");
  }
  TableContents& table = edit->add_table(stored_name(name, encoder), std::move(columns));
  try {
    return std::make_unique<FdbWriter>(path, edit, options, true);
  } catch (const std::exception&) {
    edit->drop_table(table);
    throw;
  }
}

}  // namespace legacy::fdb
