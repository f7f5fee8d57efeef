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

StoredColumn column_for(const std::string& name, std::string_view type, TextEncoder& encoder) {
  const std::optional<Tag> tag = tag_named(type);
  if (!tag) {
    fail(Fault::usage, "column ", printable(name), ": the type '", printable(type),
         "' is none of INTEGER, BIGINT, FLOAT, BOOLEAN, TEXT, VARCHAR, UINT32, UINT64 and "
         "NOTHING, nor a converter's name for one");
  }
  return {*tag, stored_name(name, encoder)};
}

std::vector<StoredColumn> parse_columns(std::string_view text, TextEncoder& encoder) {
  std::vector<StoredColumn> columns;
  UniqueNames names;
  // A table without columns shows that one.
  for (std::string_view item :
       text != "_empty" ? split_list(text) : std::vector<std::string_view>()) {
    const std::string name = take_name(item);
    columns.push_back(column_for(name, trimmed(item), encoder));
    if (names.claim(name) != name || columns.size() > kMaxColumns) {
      fail(Fault::usage, "column ", printable(name), " is repeated, or one too many");
    }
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

// A table's columns after some changes, and for each the place that it had.
struct NewColumns {
  void apply(const Alteration& change, TextEncoder& encoder) {
    using Change = Alteration::Kind;
    if (change.kind == Change::add) {
      require_new_name(names, change.name, names.size());
      columns.push_back(column_for(change.name, change.argument, encoder));
      names.push_back(change.name);
      sources.emplace_back();
      return;
    }
    if (change.kind != Change::drop && change.kind != Change::rename) {
      fail(Fault::usage,
           "an FDB table's columns can be added, dropped and renamed; or DROP TABLE, by itself, "
           "removes it");
    }
    const size_t place = place_of_column(names, change.name);
    if (place == 0) {
      fail(Fault::usage, names[0], " is its key, by which the game finds its rows");
    }
    if (change.kind == Change::rename) {
      require_new_name(names, change.argument, place);
      columns[place].name = stored_name(names[place] = change.argument, encoder);
    } else {
      const auto erase_from = [place](auto& list) {
        list.erase(list.begin() + static_cast<ptrdiff_t>(place));
      };
      erase_from(columns);
      erase_from(names);
      erase_from(sources);
    }
  }

  std::vector<StoredColumn> columns;
  std::vector<std::string> names;
  std::vector<std::optional<size_t>> sources;
};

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

  // Another table takes its place, since a cursor may still be reading this one.
  uint64_t alter(std::span<const Alteration> changes) override {
    if (changes.size() == 1 && changes[0].kind == Alteration::Kind::drop_table) {
      edit_->remove_table(table_);
      return 0;
    }
    NewColumns altered{table_.columns};
    for (size_t place = 0; place < table_.columns.size(); ++place) {
      altered.names.push_back(view_->schema().columns[place].name);
      altered.sources.emplace_back(place);
    }
    for (const Alteration& change : changes) {
      altered.apply(change, encoder_);
    }
    if (altered.columns.size() > kMaxColumns) {
      fail(Fault::too_big, "it would have over ", kMaxColumns, " columns");
    }
    edit_->remove_table(table_);
    TableContents& table = edit_->add_table(table_.name, altered.columns);
    table.is_erased = table_.is_erased;
    table.cells.reserve(table.is_erased.size() * altered.columns.size());
    for (size_t row = 0; row < table.is_erased.size(); ++row) {
      for (const std::optional<size_t>& source : altered.sources) {
        table.cells.push_back(source ? table_.row(row)[*source] : Cell());
      }
    }
    return altered.columns.size();
  }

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
