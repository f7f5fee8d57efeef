#include "decoders/formats/dbf/read/neighbours.h"

#include <map>

namespace legacy::dbf {
namespace {

// How many tables show each encoding.
using Tally = std::map<std::string_view, std::pair<const Encoding*, ptrdiff_t>>;

bool is_of_dos(const Encoding& encoding) {
  return encoding.code_page() >= 437 && encoding.code_page() <= 869;
}

// By how many the tables in Windows-1252 outnumber the rest.
ptrdiff_t lead_of_windows_1252(const Tally& tally) {
  ptrdiff_t lead = 0;
  for (const auto& [name, shown] : tally) {
    lead += shown.first->code_page() == 1252 ? shown.second : -shown.second;
  }
  return lead;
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
  Tally proven;  // DOS or Windows, by much text; a mark alone may be some tool's default
  for (const EncodingChoice& choice : encodings_in(*folder, "dbf", SIZE_MAX)) {
    if (choice.source != EncodingSource::fallback) {
      const Encoding* encoding = choice.encoding->kind() == Encoding::Kind::utf8_or_other
                                     ? Encoding::numbered(65001)
                                     : choice.encoding;
      const auto count_in = [encoding](Tally& tally) {
        ++tally.try_emplace(encoding->name(), encoding, 0).first->second.second;
      };
      count_in(choice.source == EncodingSource::guess && !choice.is_borne_out ? hinted : shown);
      if (choice.is_borne_out && (is_of_dos(*encoding) || encoding->code_page() == 1252)) {
        count_in(proven);
      }
    }
  }
  const bool may_be_windows =
      shown.empty() ? lead_of_windows_1252(hinted) > 0
                    : lead_of_windows_1252(shown) >= 0 && lead_of_windows_1252(proven) >= 0;
  shown = shown.empty() ? hinted : shown;
  if (shown.size() > 1 && !may_be_windows) {
    fail(Fault::constraint,
         "it names no encoding, and the tables beside it seem to have several, such as ",
         shown.begin()->first, " and ", shown.rbegin()->first, by_encoding("; give encoding="));
  }
  return shown.size() == 1 ? shown.begin()->second.first : nullptr;
}

}  // namespace legacy::dbf
