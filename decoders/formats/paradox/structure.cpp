#include "decoders/formats/paradox/structure.h"

#include <charconv>

#include "decoders/base/ascii.h"
#include "decoders/base/block.h"
#include "decoders/system/paths.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/folder_names.h"
#include "decoders/tree/location.h"

namespace legacy::paradox {
namespace {

struct Described {
  size_t position_of(uint64_t number) const {
    if (number == 0 || number > header.fields.size()) {
      fail(Fault::damaged, "it speaks of field ", number, ", which the table does not have");
    }
    return static_cast<size_t>(number - 1);
  }
  std::string text_in(ByteView bytes) const {
    return to_utf8(bytes.until('\0'), *table.schema().encoding.encoding);
  }

  const std::string& path;
  const Header& header;
  Table& table;
  Structure& structure;
};

// X01 to XFF have one column, whose number that is. XG0 and the following have names.
bool is_named_as_index(std::string_view name) {
  const std::string ending = lowered(extension_of(name));
  const auto is_hex = [](char c) { return is_digit(c) || (c >= 'a' && c <= 'f'); };
  return ending.size() == 3 && ending[0] == 'x' && (is_hex(ending[1]) || ending[1] == 'g') &&
         (is_hex(ending[2]) || (ending[1] == 'g' && is_letter(ending[2])));
}

DeclaredIndex read_index(const std::string& path, const Described& of) {
  constexpr uint16_t kDescendingField = 0x8000;
  Reader file(file_stream(path));
  const Header own = read_header(file, true);
  const ByteView bytes = file.at(0, own.header_bytes);
  const uint8_t type = bytes.u8(4);
  const uint8_t flags = bytes.u8(0x55);
  DeclaredIndex index{
      .kind = (flags & 0x20) != 0 ? DeclaredIndex::Kind::unique : DeclaredIndex::Kind::index,
      .descending = (flags & 0x10) != 0,
      .file = path};
  if (type == 3 || type == 5) {
    const std::string_view digits = extension_of(path).substr(1);
    uint32_t number = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), number, 16);
    index.columns = {of.position_of(number)};
    index.name = of.table.schema().columns[index.columns[0]].name;
  } else {
    const size_t others = type == 8 ? of.header.key_fields + 1 : 3;
    if ((type != 6 && type != 8) || own.fields.size() <= others) {
      fail(Fault::damaged, "it is no index of this table");
    }
    while (index.columns.size() < own.fields.size() - others) {
      const auto number = bytes.le<uint16_t>(own.names_end + 2 * index.columns.size());
      index.columns.push_back(of.position_of(number % kDescendingField));
    }
    const ByteView driver = bytes.from(own.names_end + 2 * own.fields.size());
    index.name = of.text_in(driver.from(driver.until('\0').size() + 1));
  }
  for (size_t place = 0; const size_t column : index.columns) {
    const Field& field = of.header.fields[column];
    if (own.fields[place++].kind != field.kind) {
      fail(Fault::damaged, "it was made for another layout of the table");
    }
    index.ignores_case = index.ignores_case || ((flags & 1) != 0 && field.type == Type::alpha);
  }
  return index;
}

void add_secondary_indexes(const Described& of, StructureInquiry& inquiry) {
  const std::string folder = folder_of(of.path);
  const auto& by_stem = inquiry.shared(folder, [&] {
    std::multimap<std::string, std::string> files;
    for (const auto known = names_in(folder); const std::string& name : known->names) {
      if (is_named_as_index(name)) {
        files.emplace(case_folded(stem_of(name)), join_path(folder, name));
      }
    }
    return files;
  });
  for (auto [file, end] = by_stem.equal_range(case_folded(stem_of(of.path))); file != end; ++file) {
    const std::string& path = file->second;
    of.structure.try_reading(concat("the index ", file_name_of(path)),
                             [&] { of.structure.indexes.push_back(read_index(path, of)); });
  }
}

// The validity checks and the relations.
class ValFile {
 public:
  ValFile(ByteView bytes, const Described& of) : bytes_(bytes), of_(of) {
    constexpr uint8_t kFirstWithRelations = 9;
    const bool is_later = bytes.u8(1) >= kFirstWithRelations;
    const uint64_t count = of.header.fields.size();
    const uint64_t list = is_later ? bytes.le<uint32_t>(9) : 0;
    bool fits =
        list == 0 ? bytes.u8(0) == of.header.layout_number : bytes.le<uint16_t>(list) == count;
    for (uint64_t place = 0; fits && list != 0 && place < count; ++place) {
      fits = Type{bytes.u8(list + 6 + 2 * count + 2 * place)} ==
             of.header.fields[static_cast<size_t>(place)].type;
    }
    if (!fits) {
      fail(Fault::damaged, "it was made for another layout of the table");
    }
    relations_ = is_later ? bytes.le<uint32_t>(13) : 0;
  }

  void add_checks() {
    for (uint32_t left = bytes_.u8(2); left > 0; --left) {
      const ByteView entry = take(28);
      const size_t position = of_.position_of(entry.u8(0) + 1U);
      DeclaredColumn& column = of_.structure.columns[position];
      const auto add = [&](std::string_view kind, const OwnedValue& code) {
        of_.structure.code.push_back({kind, position, "", code});
      };
      column.not_null = entry.u8(2) != 0;
      if (entry.le<uint32_t>(4) != 0) {
        add("lookup", OwnedValue(Value::of_text(of_.text_in(take(80)))));
      }
      if (entry.le<uint32_t>(12) != 0) {
        add("minimum", take_value(position));
      }
      if (entry.le<uint32_t>(16) != 0) {
        add("maximum", take_value(position));
      }
      if (entry.le<uint32_t>(20) != 0) {
        add("default", column.default_value = take_value(position));
      }
      if (const std::string picture = of_.text_in(take(entry.u8(1))); !picture.empty()) {
        add("picture", OwnedValue(Value::of_text(picture)));
      }
    }
  }

  void add_relations() const {
    using Action = DeclaredRelation::Action;
    constexpr uint64_t kEntryBytes = 480;
    constexpr uint32_t kMostColumns = 16;
    for (uint64_t number = 0; relations_ != 0 && number < bytes_.le<uint16_t>(relations_);
         ++number) {
      const ByteView entry = bytes_.sub(relations_ + 2 + number * kEntryBytes, kEntryBytes);
      const std::string parent = of_.text_in(entry.from(0xD4));
      const std::string file = extension_of(parent).empty() ? parent + ".db" : parent;
      DeclaredRelation relation{
          .parent_name = std::string(stem_of(file)),
          .parent_path = find_within(folder_of(of_.path), file).value_or(""),
          .on_update = entry.le<uint16_t>(0x19A) == 1 ? Action::cascade : Action::restrict,
          .on_delete = Action::restrict};
      for (uint64_t place = 0; place < std::min<uint32_t>(entry.le<uint16_t>(0x19E), kMostColumns);
           ++place) {
        relation.columns.push_back(of_.position_of(entry.le<uint16_t>(0x1A0 + 2 * place)));
        relation.parent_columns.push_back(size_t{entry.le<uint16_t>(0x1C0 + 2 * place)} - 1);
      }
      of_.structure.relations.push_back(std::move(relation));
    }
  }

 private:
  ByteView take(uint64_t size) {
    next_ += size;
    return bytes_.sub(next_ - size, size);
  }

  // It is stored as the field is, so the table decodes it in a row of its own.
  OwnedValue take_value(size_t position) {
    const Field& field = of_.header.fields[position];
    std::string row(kBlockLead + of_.header.row_bytes, '\0');
    overwrite(row, kBlockLead + field.offset, take(field.size).chars());
    return field.is_blob() ? OwnedValue()
                           : OwnedValue(of_.table.cursor()->cell({ByteView(row)}, position));
  }

  ByteView bytes_;
  const Described& of_;
  uint64_t next_ = 0x35;
  uint64_t relations_ = 0;
};

}  // namespace

void describe_table(const std::string& path, const Header& header, Table& table,
                    Structure& structure, StructureInquiry& inquiry) {
  constexpr uint64_t kLargestValFile = 1 << 20;
  const Described of{path, header, table, structure};
  DeclaredIndex key{.kind = DeclaredIndex::Kind::primary, .file = path};
  for (size_t position = 0; position < header.fields.size(); ++position) {
    if (position < header.key_fields) {
      key.columns.push_back(position);
    }
    if (header.fields[position].type == Type::autoincrement) {
      structure.columns[position].next_value = int64_t{header.last_autoincrement} + 1;
    }
  }
  if (!key.columns.empty()) {
    structure.indexes.push_back(std::move(key));
  }
  if (table_copied_by(path, "db")) {
    return;  // the other files are the live table's
  }
  if (inquiry.wants_keys()) {
    add_secondary_indexes(of, inquiry);
  }
  if (const std::optional<std::string> checks = find_companion(path, "val")) {
    structure.try_reading(file_name_of(*checks), [&] {
      Reader file(file_stream(*checks));
      ValFile content(file.up_to(0, kLargestValFile), of);
      content.add_checks();
      content.add_relations();
    });
  }
}

}  // namespace legacy::paradox
