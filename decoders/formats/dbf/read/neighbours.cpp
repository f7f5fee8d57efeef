#include "decoders/formats/dbf/read/neighbours.h"

#include <map>

namespace legacy::dbf {
namespace {

// How many tables show each encoding.
using Tally = std::map<std::string_view, std::pair<const Encoding*, size_t>>;

bool is_half_windows_1252(const Tally& tally) {
  size_t all = 0;
  size_t windows = 0;
  for (const auto& [name, shown] : tally) {
    all += shown.second;
    windows += shown.first->code_page() == 1252 ? shown.second : 0;
  }
  return windows * 2 >= all;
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
  Tally shown;
  Tally hinted;  // by a word or two
  for (const EncodingChoice& choice : encodings_in(*folder, "dbf", SIZE_MAX)) {
    if (choice.source != EncodingSource::fallback) {
      const Encoding* encoding = choice.encoding->kind() == Encoding::Kind::utf8_or_other
                                     ? Encoding::numbered(65001)
                                     : choice.encoding;
      Tally& tally =
          choice.source == EncodingSource::guess && !choice.is_borne_out ? hinted : shown;
      ++tally.try_emplace(encoding->name(), encoding, 0).first->second.second;
    }
  }
  shown = shown.empty() ? hinted : shown;
  if (shown.size() > 1 && !is_half_windows_1252(shown)) {
    fail(Fault::constraint,
         "it names no encoding, and the tables beside it seem to have several, such as ",
         shown.begin()->first, " and ", shown.rbegin()->first, by_encoding("; give encoding="));
  }
  return shown.size() == 1 ? shown.begin()->second.first : nullptr;
}

}  // namespace legacy::dbf
