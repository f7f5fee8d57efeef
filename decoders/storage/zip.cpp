#include "decoders/storage/zip.h"

#include <deque>
#include <mutex>

#include "decoders/base/ascii.h"
#include "decoders/base/crc32.h"
#include "decoders/storage/paths.h"
#include "decoders/storage/watch.h"
#include "decoders/storage/zip_methods.h"

namespace legacy {
namespace {

struct ZipPath {
  std::string zip;
  FileStamp stamp;
  std::optional<std::string> member;
};

std::optional<ZipPath> split_at_zip(const std::string& path) {
  constexpr std::string_view kSuffix = ".zip";
  for (size_t end = kSuffix.size(); end < path.size(); ++end) {
    if (is_separator(path[end]) &&
        equal_ignoring_case(std::string_view(path).substr(end - kSuffix.size(), kSuffix.size()),
                            kSuffix)) {
      std::string zip = path.substr(0, end);
      if (const auto stamp = system_stamp_of(zip);
          stamp && stamp->kind == FileStamp::Kind::regular) {
        return ZipPath{std::move(zip), *stamp, normal_member_path(path.substr(end))};
      }
    }
  }
  return std::nullopt;
}

// The last few are kept, since opening one table asks about a dozen names.
std::shared_ptr<const ZipDirectory> directory_of(const ZipPath& path) {
  constexpr size_t kKept = 8;
  static std::mutex mutex;
  static std::deque<std::pair<FileStamp, std::shared_ptr<const ZipDirectory>>> recent;
  const std::lock_guard lock(mutex);
  for (const auto& [stamp, directory] : recent) {
    if (stamp == path.stamp) {
      return directory;
    }
  }
  auto directory = naming_file(path.zip, [&] {
    Reader reader(file_stream(path.zip));
    return std::make_shared<const ZipDirectory>(read_zip_directory(reader));
  });
  if (!may_change_unseen(path.stamp)) {
    recent.emplace_front(path.stamp, directory);
    recent.resize(std::min(recent.size(), kKept));
  }
  return directory;
}

std::string as_folder(const std::string& member) { return member.empty() ? member : member + '/'; }

Compressed describe(const std::string& path) {
  const ZipPath place = split_at_zip(path).value_or(ZipPath());
  const auto directory =
      place.member ? directory_of(place) : std::make_shared<const ZipDirectory>();
  const auto found = directory->find(place.member.value_or(""));
  if (found == directory->end()) {
    require_regular(member_stamp(path).value_or(FileStamp()));
    fail(Fault::usage, "cannot open it: no such file in the zip");
  }
  return describe_member(file_source(place.zip, {}), found->second);
}

}  // namespace

bool is_zip(const std::string& path) {
  const std::optional<ZipPath> place = split_at_zip(path + '/');
  return place && place->zip == path;
}

bool is_in_zip(const std::string& path) { return split_at_zip(path).has_value(); }

std::optional<FileStamp> member_stamp(const std::string& path) {
  const std::optional<ZipPath> place = split_at_zip(path);
  if (!place || !place->member) {
    return std::nullopt;
  }
  const std::shared_ptr<const ZipDirectory> directory = directory_of(*place);
  FileStamp stamp = place->stamp;
  if (const auto found = directory->find(*place->member);
      found != directory->end() && !is_separator(path.back())) {
    stamp.id.member = found->second.header_offset + 1;
    stamp.size = found->second.size;
    return stamp;
  }
  const std::string folder = as_folder(*place->member);
  const auto first = directory->lower_bound(folder);
  stamp.kind = FileStamp::Kind::folder;
  stamp.id.member = ~uint64_t{crc32(ByteView(folder))};
  return folder.empty() || (first != directory->end() && first->first.starts_with(folder))
             ? std::optional(stamp)
             : std::nullopt;
}

std::optional<std::vector<std::string>> member_names(const std::string& folder) {
  const std::optional<ZipPath> place = split_at_zip(folder);
  if (!place || !place->member) {
    return std::nullopt;
  }
  const std::shared_ptr<const ZipDirectory> directory = directory_of(*place);
  const std::string prefix = as_folder(*place->member);
  std::vector<std::string> names;
  for (auto entry = directory->lower_bound(prefix);
       entry != directory->end() && entry->first.starts_with(prefix); ++entry) {
    names.push_back(
        entry->first.substr(prefix.size(), entry->first.find('/', prefix.size()) - prefix.size()));
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names.empty() && !prefix.empty() ? std::nullopt : std::optional(names);
}

SourcePtr member_source(const std::string& path, ReadAccess access) {
  const std::optional<FileStamp> stamp = member_stamp(path);
  Compressed member = describe(path);
  member.jumps = access.jumps;
  if (access.salvage) {
    return salvage_expansion(std::move(member)).source;
  }
  member.identity = stamp && !may_change_unseen(*stamp) ? stamp : std::nullopt;
  return expanded_source(std::move(member));
}

std::shared_ptr<Stream> member_stream(const std::string& path) {
  return expanded_source(describe(path), false)->open();
}

}  // namespace legacy
