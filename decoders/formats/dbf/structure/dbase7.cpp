#include "decoders/formats/dbf/structure/dbase7.h"

#include "decoders/base/ascii.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/companions.h"

namespace legacy::dbf {
namespace {

class PropertyBlock {
 public:
  PropertyBlock(ByteView bytes, const DbfTable& table, Structure& structure)
      : bytes_(bytes), table_(table), structure_(structure) {}

  void add_standard() const {
    enum : uint8_t { kRequired = 1, kMinimum, kMaximum, kDefault, kRule = 6 };
    // Of several for one thing, the latest generation counts.
    std::map<std::pair<size_t, uint8_t>, ByteView> latest;
    for (const ByteView entry : entries(0, 15)) {
      ByteView& known = latest[{entry.le<uint16_t>(2), entry.u8(4)}];
      known = known.empty() || known.le<uint16_t>(0) <= entry.le<uint16_t>(0) ? entry : known;
    }
    for (const auto& [subject, entry] : latest) {
      const auto [number, kind] = subject;
      if (kind == kRule) {
        structure_.code.push_back({"rule",
                                   number > 0 ? std::optional(position_of(number)) : std::nullopt,
                                   "", OwnedValue(Value::of_text(text_at(entry, 11)))});
      } else if (kind == kRequired) {
        structure_.columns[position_of(number)].not_null = true;
      } else if (kind >= kMinimum && kind <= kDefault) {
        const size_t position = position_of(number);
        const OwnedValue value = value_of(data_at(entry, 11), position);
        structure_.code.push_back({kind == kDefault   ? "default"
                                   : kind == kMinimum ? "minimum"
                                                      : "maximum",
                                   position, "", value});
        if (kind == kDefault) {
          structure_.columns[position].default_value = value;
        }
      }
    }
  }

  void add_relations() const {
    using Action = DeclaredRelation::Action;
    constexpr uint8_t kInChild = 8;
    for (const ByteView entry : entries(8, 22)) {
      if (entry.u8(0) != kInChild || entry.le<uint16_t>(1) == 0) {
        continue;
      }
      const std::string parent = text_at(entry, 7);
      const std::string file = extension_of(parent).empty() ? parent + ".dbf" : parent;
      DeclaredRelation relation{
          .parent_name = std::string(stem_of(file.substr(file.find_last_of("\\:") + 1))),
          .parent_path = find_within(folder_of(table_.files().path), file).value_or(""),
          .parent_index = text_at(entry, 18),
          .on_update = (entry.u8(11) & 0x10) != 0 ? Action::cascade : Action::restrict,
          .on_delete = (entry.u8(11) & 0x01) != 0 ? Action::cascade : Action::restrict};
      for (const std::string tag = case_folded(text_at(entry, 14));
           const DeclaredIndex& index : structure_.indexes) {
        relation.columns = case_folded(index.name) == tag ? index.columns : relation.columns;
      }
      structure_.relations.push_back(std::move(relation));
    }
  }

 private:
  // At `place` are their count and their offset.
  std::vector<ByteView> entries(uint64_t place, uint64_t size) const {
    std::vector<ByteView> all;
    while (all.size() < bytes_.le<uint16_t>(place)) {
      all.push_back(bytes_.sub(bytes_.le<uint16_t>(place + 2) + all.size() * size, size));
    }
    return all;
  }
  ByteView data_at(ByteView entry, uint64_t place) const {
    return bytes_.sub(entry.le<uint16_t>(place), entry.le<uint16_t>(place + 2));
  }
  std::string text_at(ByteView entry, uint64_t place) const {
    return to_utf8(data_at(entry, place).until('\0'), table_.encoding());
  }
  size_t position_of(size_t number) const {
    if (number == 0 || number > table_.files().header.fields.size()) {
      fail(Fault::damaged, "a property is of field ", number, ", which does not exist");
    }
    return number - 1;
  }
  OwnedValue value_of(ByteView stored, size_t position) const {
    const Field& field = table_.files().header.fields[position];
    if (field.is_memo()) {
      return {};
    }
    std::string record(field.offset + field.width, ' ');
    overwrite(record, field.offset, stored.head(field.width).chars());
    Workspace work(table_.encoding(), table_.options(), table_.files().memo);
    return OwnedValue(table_.decoders()[position](ByteView(record), work));
  }

  ByteView bytes_;
  const DbfTable& table_;
  Structure& structure_;
};

}  // namespace

void add_dbase7_properties(ByteView header_bytes, const DbfTable& table, Structure& structure) {
  constexpr uint64_t kLeastBytes = 16;
  const uint64_t start = 68 + 48 * uint64_t{table.files().header.fields.size()} + 1;
  if (header_bytes.holds(start, kLeastBytes)) {
    const PropertyBlock block(header_bytes.from(start), table, structure);
    block.add_standard();
    block.add_relations();
  }
}

}  // namespace legacy::dbf
