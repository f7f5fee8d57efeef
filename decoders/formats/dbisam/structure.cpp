#include "decoders/formats/dbisam/structure.h"

#include "decoders/base/ascii.h"
#include "decoders/system/paths.h"
#include "decoders/text/text_decoder.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbisam {
namespace {

// Where formats 4 and 3 keep things: in the table's header, in a field's definition, in the index
// file, and in an index's definition.
struct Places {
  uint32_t last_number, comment;
  uint32_t first_field, field_comment, longest_comment, required;
  uint32_t index_count, first_index, index_bytes;
  uint32_t longest_name, ignores_case, unique, column_count, descending, columns;
};
constexpr Places kPlaces4 = {0x25, 0x47, 512,  0x3F, 100,  0xAE, 0x21, 512,
                             768,  60,   0x7F, 0x80, 0x82, 0x83, 0x103};
constexpr Places kPlaces3 = {0x11, 0x23, 127,  0x21, 50,   0x5C, 0x0D, 14,
                             120,  30,   0x22, 0x23, 0x25, 0x26, 0x36};

std::string counted_text(ByteView bytes, uint32_t place, uint32_t room, const Encoding& encoding) {
  return to_utf8(bytes.sub(place + 1, std::min<uint32_t>(bytes.u8(place), room)), encoding);
}

void add_indexes(const std::string& path, const Header& header, const Places& at,
                 const Encoding& encoding, Structure& structure) {
  constexpr uint32_t kMostSecondary = 30;
  constexpr uint16_t kRecordId = 0xFFFF;
  Reader file(file_stream(path));
  const uint32_t count = file.at(at.index_count, 1).u8(0);
  if (file.at(8, 1).u8(0) != header.format + 2 || count > kMostSecondary) {
    fail(Fault::damaged, "it is no index file of this table");
  }
  for (uint64_t number = 0; number <= count; ++number) {
    const ByteView stored = file.at(at.first_index + number * at.index_bytes, at.index_bytes);
    DeclaredIndex index{.name = counted_text(stored, 0, at.longest_name, encoding),
                        .kind = number == 0                 ? DeclaredIndex::Kind::primary
                                : stored.u8(at.unique) != 0 ? DeclaredIndex::Kind::unique
                                                            : DeclaredIndex::Kind::index,
                        .descending = stored.u8(at.descending) != 0,
                        .ignores_case = stored.u8(at.ignores_case) != 0,
                        .file = path};
    for (uint64_t place = 0; place < stored.u8(at.column_count); ++place) {
      const auto field = stored.le<uint16_t>(at.columns + 2 * place);
      if (field == 0 || (field > header.fields.size() && field != kRecordId)) {
        fail(Fault::damaged, "an index has field ", field, ", which the table does not have");
      }
      if (field != kRecordId) {
        index.columns.push_back(field - 1U);
      }
    }
    if (!index.columns.empty()) {
      structure.indexes.push_back(std::move(index));
    }
  }
}

}  // namespace

void describe_table(const std::string& path, Reader& file, const Header& header,
                    const Encoding& encoding, Structure& structure,
                    const StructureInquiry& inquiry) {
  constexpr uint64_t kFieldBytes = 768;
  const Places& at = header.format == 4 ? kPlaces4 : kPlaces3;
  const ByteView bytes = file.at(0, header.rows.start);
  structure.comment = counted_text(bytes, at.comment, at.longest_comment, encoding);
  for (size_t position = 0; position < header.fields.size(); ++position) {
    const ByteView stored = bytes.sub(at.first_field + position * kFieldBytes, kFieldBytes);
    DeclaredColumn& column = structure.columns[position];
    column.not_null = stored.u8(at.required) != 0;
    column.comment = counted_text(stored, at.field_comment, at.longest_comment, encoding);
    if (header.fields[position].type_name == "AutoInc") {
      column.next_value = int64_t{bytes.le<uint32_t>(at.last_number)} + 1;
    }
  }
  if (!inquiry.wants_keys()) {
    return;
  }
  const bool is_backup = equal_ignoring_case(extension_of(path), "dbk");
  const std::optional<std::string> indexes = is_backup || !table_copied_by(path, "dat")
                                                 ? find_companion(path, is_backup ? "ibk" : "idx")
                                                 : std::nullopt;
  if (indexes) {
    structure.try_reading(file_name_of(*indexes),
                          [&] { add_indexes(*indexes, header, at, encoding, structure); });
  } else {
    structure.warnings.emplace_back("its .idx file is missing, so its keys are not known");
  }
}

}  // namespace legacy::dbisam
