#include "decoders/formats/dbf/structure/described_table.h"

#include <utility>

#include "decoders/formats/dbf/structure/dbase7.h"
#include "decoders/formats/dbf/structure/meaning.h"
#include "decoders/formats/dbf/structure/placing.h"
#include "decoders/formats/dbf/structure/tag_headers.h"
#include "decoders/formats/dbf/structure/visual_foxpro.h"
#include "decoders/system/paths.h"

namespace legacy::dbf {
namespace {

void add_field_flags(const Header& header, ByteView header_bytes, Structure& structure) {
  for (size_t position = 0; const Field& field : header.fields) {
    DeclaredColumn& column = structure.columns[position++];
    column.not_null = header.is_visual_foxpro() && field.null_bit.mask == 0;
    if (field.counter && !field.counter->is_version) {
      column.next_value = header_bytes.sub(field.counter->offset, field.counter->bytes).signed_le();
    }
  }
}

void add_indexes(const DbfTable& table, const ContainerTable* member, Structure& structure,
                 StructureInquiry& inquiry) {
  const Header& header = table.files().header;
  const std::vector<std::string> files = index_files_of(table, structure, inquiry);
  if (files.empty()) {
    if ((header.flags & kHasStructuralIndex) != 0 && header.layout != Layout::dbase2) {
      structure.warnings.emplace_back(
          "its header says that it has a .cdx or .mdx index, but that is missing");
    }
    return;
  }
  std::vector<std::string> long_names;
  for (size_t position = 0; member != nullptr && position < member->fields.size(); ++position) {
    long_names.push_back(member->fields[position].name);
  }
  const KeyMeanings meanings(header, table.encoding(), long_names);
  for (const std::string& file : files) {
    structure.try_reading(concat("the index ", file_name_of(file)), [&] {
      for (DeclaredIndex& tag :
           read_tag_headers(file, table.encoding(), header.is_visual_foxpro())) {
        meanings.explain(tag);
        structure.indexes.push_back(std::move(tag));
      }
    });
  }
}

}  // namespace

void DescribedTable::describe(Structure& structure, StructureInquiry& inquiry) {
  const Header& header = files().header;
  if (files().compressed) {
    return;
  }
  Reader reader(files().data->open_latest());
  const ByteView header_bytes = reader.up_to(0, header.records.start);
  add_field_flags(header, header_bytes, structure);
  const Container* container = nullptr;
  const ContainerTable* member = nullptr;
  structure.try_reading("what its container says", [&] {
    if (const std::string path = container_of(files().path, header, encoding(), options());
        !path.empty()) {
      container = &container_for(path, options(), inquiry);
      member = &container->table_for(files().path, header);
    }
  });
  if (inquiry.wants_keys()) {
    structure.try_reading("every index", [&] { add_indexes(*this, member, structure, inquiry); });
  }
  if (member != nullptr) {
    add_from_container(*container, *member, *this, structure);
    if (!std::exchange(inquiry.shared(container->path, [] { return false; }), true)) {
      for (const std::string& flaw : container->flaws) {
        structure.warnings.push_back(concat(file_name_of(container->path), ": ", flaw));
      }
    }
  }
  if (header.layout == Layout::level7) {
    structure.try_reading("the block of properties",
                          [&] { add_dbase7_properties(header_bytes, *this, structure); });
  }
}

}  // namespace legacy::dbf
