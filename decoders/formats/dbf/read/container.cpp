#include "decoders/formats/dbf/read/container.h"

#include <set>

#include "decoders/base/ascii.h"
#include "decoders/contract/scan.h"
#include "decoders/formats/dbf/read/table.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/companions.h"

namespace legacy::dbf {
namespace {

using Property = ContainerObject::Property;

enum ContainerColumn : size_t {
  kObjectId,
  kParentId,
  kObjectType,
  kObjectName,
  kProperty,
  kCode,
  kActions
};
constexpr std::pair<Property, std::string_view> kCodeProperties[] = {
    {Property::rule, "rules"},
    {Property::default_value, "defaults"},
    {Property::insert_trigger, "triggers"},
    {Property::update_trigger, "triggers"},
    {Property::delete_trigger, "triggers"}};

// Each entry: its whole length (4 bytes), the size of its id (2), its id, its value. The user's own
// have longer ids.
std::map<Property, std::string> read_properties(ByteView bytes, const Encoding& encoding) {
  std::map<Property, std::string> properties;
  while (bytes.size() >= 7) {
    const ByteView entry = bytes.sub(0, std::max(bytes.le<uint32_t>(0), 7U));
    if (entry.le<uint16_t>(4) <= 1) {
      properties.emplace(Property{entry.u8(6)}, to_utf8(entry.from(7).until('\0'), encoding));
    }
    bytes = bytes.from(entry.size());
  }
  return properties;
}

// One row of a container's own table.
struct ContainerRow {
  int64_t number(size_t column) const { return cursor.cell(row, column).integer(); }
  std::string_view bytes(size_t column) const {
    const Value value =
        column < table.files().header.fields.size() ? cursor.cell(row, column) : Value();
    return value.kind() >= Value::Kind::text ? value.bytes() : "";
  }
  std::string code() const {
    const Value value =
        kCode < table.files().header.fields.size() ? cursor.cell(row, kCode) : Value();
    return value.kind() == Value::Kind::blob
               ? to_utf8(ByteView(trimmed_right(value.bytes(), {"\0", 1})), table.encoding())
               : std::string(value.is_text() ? value.bytes() : "");
  }
  std::map<Property, std::string> properties() const {
    return read_properties(ByteView(bytes(kProperty)), table.encoding());
  }

  const DbfTable& table;
  Cursor& cursor;
  const Row& row;
};

std::string_view last_name_in(std::string_view stored_path) {
  return stored_path.substr(stored_path.find_last_of("/\\:") + 1);
}

// Of the tables whose file has that name, the one whose path leads to it, or the only one.
const ContainerTable& member_for(const Container& container, const std::string& table_path) {
  const std::string name = case_folded(file_name_of(table_path));
  std::vector<const ContainerTable*> namesakes;
  for (const ContainerTable& table : container.tables) {
    if (case_folded(last_name_in(table.stored_path())) == name) {
      namesakes.push_back(&table);
    }
  }
  for (const ContainerTable* table : namesakes) {
    if (namesakes.size() == 1 ||
        real_path(find_within(folder_of(container.path), table->stored_path()).value_or("")) ==
            real_path(table_path)) {
      return *table;
    }
  }
  fail(Fault::damaged, "it does not list this table");
}

// The short name is the long one cut to ten characters, perhaps with a number in place of its end.
bool could_be_short_for(std::string_view short_name, const std::string& long_name) {
  const std::string_view stem = trimmed_right(short_name, "0123456789_");
  const auto same = [](char a, char b) {
    return lower(a) == lower(b) || a == '_' || !is_ascii(a) || !is_ascii(b);
  };
  return !is_ascii(stem) || (stem.size() <= long_name.size() &&
                             std::equal(stem.begin(), stem.end(), long_name.begin(), same));
}

// Names go by position, so a container that is out of date would put them on wrong columns.
bool describes(const std::vector<ContainerObject>& names, const std::vector<Field>& fields) {
  size_t unlike = 0;
  for (size_t position = 0; position < fields.size() && names.size() == fields.size(); ++position) {
    const auto fits = [&](const ContainerObject& field) {
      return could_be_short_for(fields[position].stored_name, field.name);
    };
    if (!fits(names[position])) {
      unlike += std::any_of(names.begin(), names.end(), fits) ? fields.size() : 1;
    }
  }
  return names.size() == fields.size() && unlike * 2 < fields.size();
}

}  // namespace

std::string ContainerTable::stored_path() const {
  const std::string_view stored = (*this)[Property::path].substr(0, kMaxNameBytes);
  return stored.empty() ? name + ".dbf" : std::string(stored);
}

Container::Container(std::string file, const Options& options, bool whole) : path(std::move(file)) {
  DbfTable source(
      path, {.encoding = options.encoding, .mmap = options.mmap, .open_files = options.open_files},
      nullptr);
  if (!is_container(source.files().header)) {
    fail(Fault::usage, "not a Visual FoxPro database container");
  }
  std::map<int64_t, ContainerTable> by_id;
  std::set<int64_t> table_ids;
  for_each_row(source, [&](Cursor& cursor, const Row& stored) {
    const ContainerRow row{source, cursor, stored};
    const std::string type = lowered(row.bytes(kObjectType));
    ContainerObject object{std::string(row.bytes(kObjectName))};
    try {
      if (type == "table" || (whole && lists_word("field relation view", type))) {
        object.properties = row.properties();
      }
      if (whole && type == "database" && lowered(object.name) == "storedproceduressource") {
        procedures = row.code();
      }
    } catch (const Error& error) {
      if (type == "table") {
        throw;
      }
      flaws.push_back(
          concat("what it says of the ", type, ' ', object.name, " is lost: ", error.what()));
    }
    if (type == "field") {
      by_id[row.number(kParentId)].fields.push_back(std::move(object));
    } else if (type == "table") {
      if (table_ids.size() == kMaxTablesInFile) {
        fail(Fault::too_big, "it lists more than the limit of ", kMaxTablesInFile, " tables");
      }
      table_ids.insert(row.number(kObjectId));
      static_cast<ContainerObject&>(by_id[row.number(kObjectId)]) = std::move(object);
    } else if (whole && type == "relation") {
      object.actions = uppered(row.bytes(kActions));
      by_id[row.number(kParentId)].relations.push_back(std::move(object));
    } else if (whole && type == "view") {
      views.push_back(std::move(object));
    }
  });
  for (const int64_t id : table_ids) {
    tables.push_back(std::move(by_id[id]));
  }
}

const ContainerTable& Container::table_for(const std::string& table_path,
                                           const Header& header) const {
  const ContainerTable& table = member_for(*this, table_path);
  if (!describes(table.fields, header.fields)) {
    fail(Fault::damaged, "it lists other fields than the table has");
  }
  return table;
}

std::string container_of(const std::string& table_path, const Header& header,
                         const Encoding& encoding, const Options& options) {
  std::string container = options.value(kContainer).value_or("");
  if (container.empty()) {
    if (header.backlink.empty()) {
      return {};
    }
    const std::string backlink = to_utf8(ByteView(header.backlink), encoding);
    container = find_within(folder_of(table_path), backlink).value_or("");
    if (container.empty()) {
      fail(Fault::usage, "the container ", backlink,
           " is not in the table's folder (container= gives its path)");
    }
  }
  return container;
}

bool is_container(const Header& header) {
  const auto& fields = header.fields;
  return header.is_visual_foxpro() && fields.size() > kProperty &&
         equal_ignoring_case(fields[kObjectId].stored_name, "OBJECTID") &&
         fields[kObjectId].type == 'I' &&
         equal_ignoring_case(fields[kObjectName].stored_name, "OBJECTNAME") &&
         fields[kParentId].type == 'I' && fields[kProperty].is_memo();
}

std::vector<std::string> long_column_names(const std::string& table_path, const Header& header,
                                           const Encoding& encoding, const Options& options) {
  const std::string container = container_of(table_path, header, encoding, options);
  if (container.empty()) {
    return {};
  }
  return naming(container, [&] {
    std::vector<std::string> names;
    for (const Container listing(container, options, false);
         const ContainerObject& field : listing.table_for(table_path, header).fields) {
      names.push_back(field.name);
    }
    return names;
  });
}

std::string code_in_container(const std::string& table_path, const Header& header,
                              const Encoding& encoding, const Options& options) {
  std::set<std::string_view> found;
  const auto look_at = [&found](const ContainerObject& object) {
    for (const auto& [property, kind] : kCodeProperties) {
      if (!object[property].empty()) {
        found.insert(kind);
      }
    }
  };
  try {
    if (const std::string path = container_of(table_path, header, encoding, options);
        !path.empty()) {
      const Container container(path, options, true);
      const ContainerTable& table = member_for(container, table_path);
      look_at(table);
      std::for_each(table.fields.begin(), table.fields.end(), look_at);
      if (!container.flaws.empty()) {
        return "unknown";
      }
    }
  } catch (const Error&) {
    return "unknown";
  }
  std::string kinds;
  for (const std::string_view kind : found) {
    kinds += concat(kinds.empty() ? "" : ", ", kind);
  }
  return kinds;
}

std::vector<TableEntry> list_container(const std::string& path, const Options& options) {
  std::vector<TableEntry> entries;
  for (const Container container(path, options, false);
       const ContainerTable& member : container.tables) {
    const auto found = find_within(folder_of(path), member.stored_path());
    TableEntry entry{member.name, found.value_or(path), {{&kContainer, path}}, {}};
    if (!found) {
      entry.error = Error(Fault::missing, concat("its table ", member.stored_path(),
                                                 " is missing, or outside the container's folder"))
                        .in_file(path);
    }
    entries.push_back(std::move(entry));
  }
  return entries;
}

}  // namespace legacy::dbf
