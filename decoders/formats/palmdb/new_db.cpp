#include "decoders/formats/palmdb/new_db.h"

#include "decoders/base/ascii.h"
#include "decoders/commits/new_files.h"
#include "decoders/contract/alteration.h"
#include "decoders/formats/palmdb/db_fields.h"
#include "decoders/formats/palmdb/edit.h"
#include "decoders/system/paths.h"
#include "decoders/text/text_encoder.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::palmdb {
namespace {

constexpr size_t kNameRoom = 32;

std::string word(size_t number) { return be_bytes(static_cast<uint16_t>(number)); }

std::string chunk(Chunk type, const std::string& payload) {
  return word(type) + word(payload.size()) + payload;
}

std::string padded_name(std::string name) {
  name.resize(kNameRoom);
  return name;
}

std::string stored_label(const std::string& text, TextEncoder& encoder) {
  std::string stored;
  if (text.empty() || printable(text) != text || !encoder.encode(text, stored) ||
      stored.size() >= kNameRoom) {
    fail(Fault::usage, '\'', printable(text), "' must be 1 to ", kNameRoom - 1, " bytes of ",
         encoder.encoding().name());
  }
  return stored + '\0';
}

// As in list(red, "dark blue").
std::string items_of_list(std::string_view type, size_t field, TextEncoder& encoder) {
  constexpr size_t kMostItems = 255;
  const size_t open = type.find('(');
  const std::vector<std::string_view> items =
      open != std::string_view::npos && type.ends_with(')')
          ? split_list(type.substr(open + 1, type.size() - open - 2))
          : std::vector<std::string_view>();
  if (items.empty() || items.size() > kMostItems) {
    fail(Fault::usage, "a list needs 1 to ", kMostItems, " items, as in list(red, dark blue)");
  }
  std::string payload = word(field) + word(items.size()) + word(0);
  for (std::string_view item : items) {
    payload += stored_label(item.starts_with('"') ? take_name(item) : std::string(item), encoder);
  }
  return chunk(kFieldData, payload);
}

Type type_named(std::string_view text) {
  const std::string name = lowered(text.starts_with("list") || text.starts_with("LIST")
                                       ? trimmed(text.substr(0, text.find('(')))
                                       : text);
  const auto* found = std::find_if(kTypeNames.begin(), kTypeNames.end(),
                                   [&](const auto& each) { return each.first == name; });
  if (!lists_word("string boolean integer float date time note list", name)) {
    fail(Fault::usage, "the type '", printable(text),
         "' is none of string, boolean, integer, float, date, time, note and list");
  }
  return static_cast<Type>(found - kTypeNames.begin());
}

std::string app_info_for(std::string_view columns, TextEncoder& encoder) {
  constexpr size_t kMostFields = 256;
  constexpr size_t kMostInView = 20;
  constexpr size_t kPixelsOfColumn = 80;
  std::vector<std::string> names;
  std::string stored_names;
  std::string types;
  std::string lists;
  std::string view;
  for (std::string_view item : split_list(columns)) {
    const std::string name = take_name(item);
    require_new_name(names, name, names.size());
    naming("column " + printable(name), [&] {
      const Type type = type_named(trimmed(item));
      stored_names += stored_label(name, encoder);
      types += word(static_cast<size_t>(type));
      lists += type == Type::list ? items_of_list(trimmed(item), names.size(), encoder) : "";
    });
    view += names.size() < kMostInView ? word(names.size()) + word(kPixelsOfColumn) : "";
    names.push_back(name);
  }
  if (names.size() > kMostFields || lists.size() > UINT16_MAX / 2) {
    fail(Fault::usage, "DB allows ", kMostFields,
         " fields, and 32 kB for the items of their lists");
  }
  return word(0) + word(names.size()) + chunk(kNames, stored_names) + chunk(kFieldTypes, types) +
         lists +
         chunk(kListView, word(0) + word(view.size() / 4) + padded_name("All Fields") + view) +
         chunk(kViewOptions, word(0) + word(0));
}

// The device knows a database by this name, so as much of the file's is kept as it can hold.
std::string database_name_for(const std::string& path, TextEncoder& encoder) {
  std::string name;
  for (std::string one; const char32_t code : code_points(printable(stem_of(path)))) {
    one = encoder.encode(utf8_of({&code, 1}), one) ? one : "_";
    if (name.size() + one.size() >= kNameRoom) {
      break;
    }
    name += one;
  }
  return padded_name(name.empty() ? "Untitled" : name);
}

}  // namespace

std::vector<std::string> create_db(const std::string& path, const Options& options) {
  constexpr size_t kIsBackedUp = 8;
  constexpr uint32_t kGap = 2;
  TextEncoder encoder(*option_or_default(options.encoding, "palm").encoding);
  const std::string app_info = naming(
      "columns=", [&] { return app_info_for(options.value(kColumns).value_or(""), encoder); });
  if (stamp_of(path)) {
    fail(Fault::usage, file_name_of(path),
         " already exists and is never overwritten; mode=rw edits an existing table");
  }
  const std::string now = be_bytes(present_time());
  const std::string none = be_bytes(uint32_t{0});
  const auto file = std::make_shared<PendingFile>(nullptr, folder_of(path));
  file->write(0, concat(database_name_for(path, encoder), word(kIsBackedUp), word(0), now, now,
                        none, none, be_bytes(kHeaderBytes + kGap), none, "DB00DBOS", none, none,
                        word(0), std::string(kGap, '\0'), app_info));
  create_files({{path, file}});
  return {path};
}

}  // namespace legacy::palmdb
