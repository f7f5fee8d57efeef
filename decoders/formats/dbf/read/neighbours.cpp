#include "decoders/formats/dbf/read/neighbours.h"

#include <map>

namespace legacy::dbf {
namespace {

bool is_of_dos(const Encoding* encoding) {
  return encoding->code_page() >= 437 && encoding->code_page() <= 869;
}

}  // namespace

bool is_dbf(const FolderFile& file) { return file.format != nullptr && file.format->name == "dbf"; }

std::unique_ptr<DbfTable> open_neighbour(const std::string& path) {
  try {
    return std::make_unique<DbfTable>(path, Options{.salvage = true, .mmap = false}, nullptr);
  } catch (const Error&) {
    return nullptr;
  }
}

const Encoding* encoding_of_neighbours(const std::string& table_path, const Options& options) {
  const std::shared_ptr<Folder> folder = folder_around(table_path, options, true);
  if (!folder) {
    return nullptr;
  }
  std::map<std::string_view, const Encoding*> shown;
  std::map<std::string_view, const Encoding*> hinted;  // by a word or two
  for (const EncodingChoice& choice : encodings_in(*folder, "dbf", SIZE_MAX)) {
    if (choice.source != EncodingSource::fallback) {
      const Encoding* encoding = choice.encoding->kind() == Encoding::Kind::utf8_or_other
                                     ? Encoding::numbered(65001)
                                     : choice.encoding;
      (choice.source == EncodingSource::guess && !choice.is_borne_out ? hinted : shown)
          .emplace(encoding->name(), encoding);
    }
  }
  shown = shown.empty() ? hinted : shown;
  if (shown.size() > 1 && std::all_of(shown.begin(), shown.end(),
                                      [](const auto& each) { return is_of_dos(each.second); })) {
    fail(Fault::constraint,
         "it names no encoding, and the tables beside it seem to have several, such as ",
         shown.begin()->first, " and ", shown.rbegin()->first, by_encoding("; give encoding="));
  }
  return shown.size() == 1 ? shown.begin()->second : nullptr;
}

}  // namespace legacy::dbf
