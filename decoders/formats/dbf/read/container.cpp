#include "decoders/formats/dbf/read/container.h"

#include <map>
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

enum ContainerColumn : size_t { kObjectId, kParentId, kObjectType, kObjectName, kProperty };
constexpr uint8_t kPathProperty = 1;
constexpr std::pair<uint8_t, std::string_view> kCodeProperties[] = {
    {9, "rules"}, {11, "defaults"}, {14, "triggers"}, {15, "triggers"}, {16, "triggers"}};

struct Member {
  std::string name;
  std::string stored_path;
  std::vector<std::string> fields;
  std::set<std::string_view> code;  // the kinds that Visual FoxPro runs when the table is changed

  std::string_view file_name() const {
    return std::string_view(stored_path).substr(stored_path.find_last_of("/\\:") + 1);
  }
};

// Each entry: its whole length (4 bytes), 2 unused, its id, its value.
ByteView find_property(ByteView properties, uint8_t id) {
  while (properties.size() >= 7) {
    const ByteView entry = properties.sub(0, std::max(properties.le<uint32_t>(0), 7U));
    if (entry.u8(6) == id) {
      return entry.from(7).head(kMaxNameBytes).until('\0');
    }
    properties = properties.from(entry.size());
  }
  return {};
}

std::vector<Member> read_members(const std::string& path, const Options& table_options,
                                 bool with_code = false) {
  Options options;
  options.encoding = table_options.encoding;
  options.mmap = table_options.mmap;
  options.open_files = table_options.open_files;
  DbfTable container(path, options, nullptr);
  if (!is_container(container.files().header)) {
    fail(Fault::usage, "not a Visual FoxPro database container");
  }
  std::map<int64_t, Member> members;
  std::map<int64_t, std::vector<std::string>> fields;
  std::map<int64_t, std::set<std::string_view>> code;
  for_each_row(container, [&](Cursor& cursor, const Row& row) {
    const auto text = [&](size_t column) {
      const Value value = cursor.cell(row, column);
      return value.kind() >= Value::Kind::text ? value.bytes() : "";
    };
    const std::string type = lowered(text(kObjectType));
    for (const auto& [id, kind] : kCodeProperties) {
      if (with_code && (type == "field" || type == "table") &&
          !find_property(ByteView(text(kProperty)), id).empty()) {
        code[cursor.cell(row, type == "field" ? kParentId : kObjectId).integer()].insert(kind);
      }
    }
    if (type == "field") {
      fields[cursor.cell(row, kParentId).integer()].emplace_back(text(kObjectName));
    } else if (type == "table") {
      if (members.size() == kMaxTablesInFile) {
        fail(Fault::too_big, "it lists more than the limit of ", kMaxTablesInFile, " tables");
      }
      Member& member = members[cursor.cell(row, kObjectId).integer()];
      member.name = text(kObjectName);
      member.stored_path =
          to_utf8(find_property(ByteView(text(kProperty)), kPathProperty), container.encoding());
      member.stored_path = member.stored_path.empty() ? member.name + ".dbf" : member.stored_path;
    }
  });
  std::vector<Member> list;
  for (auto& [id, member] : members) {
    member.fields = std::move(fields[id]);
    member.code = std::move(code[id]);
    list.push_back(std::move(member));
  }
  return list;
}

// Of the members whose file has the table's name, the one whose path leads to it, or the only one.
const Member& member_for(const std::vector<Member>& members, const std::string& container,
                         const std::string& table_path) {
  const std::string name = case_folded(file_name_of(table_path));
  std::vector<const Member*> namesakes;
  for (const Member& member : members) {
    if (case_folded(member.file_name()) == name) {
      namesakes.push_back(&member);
    }
  }
  for (const Member* member : namesakes) {
    if (namesakes.size() == 1 ||
        real_path(find_within(folder_of(container), member->stored_path).value_or("")) ==
            real_path(table_path)) {
      return *member;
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
bool describes(const std::vector<std::string>& names, const std::vector<Field>& fields) {
  size_t unlike = 0;
  for (size_t position = 0; position < fields.size() && names.size() == fields.size(); ++position) {
    const auto fits = [&](const std::string& name) {
      return could_be_short_for(fields[position].stored_name, name);
    };
    if (!fits(names[position])) {
      unlike += std::any_of(names.begin(), names.end(), fits) ? fields.size() : 1;
    }
  }
  return names.size() == fields.size() && unlike * 2 < fields.size();
}

// Empty if it has none.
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

}  // namespace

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
    std::vector<std::string> names =
        member_for(read_members(container, options), container, table_path).fields;
    if (!describes(names, header.fields)) {
      fail(Fault::damaged, "it lists other fields than the table has");
    }
    return names;
  });
}

std::string code_in_container(const std::string& table_path, const Header& header,
                              const Encoding& encoding, const Options& options) {
  std::string kinds;
  try {
    if (const std::string container = container_of(table_path, header, encoding, options);
        !container.empty()) {
      const std::vector<Member> members = read_members(container, options, true);
      for (const std::string_view kind : member_for(members, container, table_path).code) {
        kinds += concat(kinds.empty() ? "" : ", ", kind);
      }
    }
  } catch (const Error&) {
    return "unknown";
  }
  return kinds;
}

std::vector<TableEntry> list_container(const std::string& path, const Options& options) {
  std::vector<TableEntry> entries;
  for (const Member& member : read_members(path, options)) {
    const auto found = find_within(folder_of(path), member.stored_path);
    TableEntry entry{member.name, found.value_or(path), {{&kContainer, path}}, {}};
    if (!found) {
      entry.error = Error(Fault::missing, concat("its table ", member.stored_path,
                                                 " is missing, or outside the container's folder"))
                        .in_file(path);
    }
    entries.push_back(std::move(entry));
  }
  return entries;
}

}  // namespace legacy::dbf
