#include "decoders/parts/neighbours.h"

#include <map>

#include "decoders/base/interrupt.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

struct EncodingFindings {
  // By the files' paths. Nothing for a table that does not open.
  std::map<std::string, std::pair<FileStamp, std::optional<EncodingChoice>>> tables;
  // By format, each with the survey's version.
  std::map<std::string_view, std::pair<uint64_t, const Encoding*>> usual;
};

// With no survey in its options, it cannot ask its own neighbours.
std::optional<EncodingChoice> own_encoding_of(const FolderFile& file) {
  try {
    return file.format->open(file.path, {.mmap = false})->schema().encoding;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::shared_ptr<Folder> folder_around(const std::string& table_path, const Options& options,
                                      bool thoroughly) {
  return options.folders ? options.folders->survey(folder_of(table_path), thoroughly) : nullptr;
}

std::vector<EncodingChoice> encodings_in(Folder& folder, std::string_view format, size_t most) {
  auto& known = folder.findings<EncodingFindings>().tables;
  std::vector<EncodingChoice> choices;
  for (const FolderFile& file : folder.files()) {
    if (file.role == FolderFile::Role::table && file.format->name == format &&
        choices.size() < most) {
      may_stop();
      auto& [stamp, choice] = known[file.path];
      if (stamp != file.stamp) {
        choice = own_encoding_of(file);
        stamp = may_change_unseen(file.stamp) ? FileStamp() : file.stamp;
      }
      if (choice) {
        choices.push_back(*choice);
      }
    }
  }
  return choices;
}

const Encoding* usual_encoding_beside(const std::string& table_path, std::string_view format,
                                      const Options& options) {
  constexpr size_t kMostAsked = 200;
  // A survey of more files would take far longer than opening the table.
  constexpr size_t kMostFiles = 3000;
  const std::shared_ptr<Folder> folder =
      options.folders && names_in(folder_of(table_path))->names.size() <= kMostFiles
          ? folder_around(table_path, options)
          : nullptr;
  if (!folder) {
    return nullptr;
  }
  auto& [version, usual] = folder->findings<EncodingFindings>().usual[format];
  if (version != folder->version()) {
    std::map<const Encoding*, size_t> counts;
    size_t all = 0;
    for (const EncodingChoice& choice : encodings_in(*folder, format, kMostAsked)) {
      counts[choice.encoding] += choice.is_borne_out ? 1 : 0;
      all += choice.is_borne_out ? 1 : 0;
    }
    const auto most = std::find_if(counts.begin(), counts.end(), [all](const auto& each) {
      return each.second > 0 && each.second * 3 >= all * 2;
    });
    usual = most != counts.end() && most->first->kind() != Encoding::Kind::utf8_or_other
                ? most->first
                : nullptr;
    version = folder->version();
  }
  return usual;
}

}  // namespace legacy
