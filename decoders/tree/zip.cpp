#include "decoders/tree/zip.h"

#include <deque>
#include <mutex>

#include "decoders/base/ascii.h"
#include "decoders/base/limits.h"
#include "decoders/streams/disk_source.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/zip_methods.h"

namespace legacy {
namespace {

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
    Reader reader(disk_stream(path.zip));
    return std::make_shared<const ZipDirectory>(read_zip_directory(reader));
  });
  if (!may_change_unseen(path.stamp)) {
    recent.emplace_front(path.stamp, directory);
    recent.resize(std::min(recent.size(), kKept));
  }
  return directory;
}

std::string as_folder(const std::string& member) { return member.empty() ? member : member + '/'; }

Compressed describe(const ZipPath& place) {
  const auto directory =
      place.member ? directory_of(place) : std::make_shared<const ZipDirectory>();
  const auto found = directory->files.find(directory->spelling_of(place.member.value_or("")));
  if (found == directory->files.end()) {
    require_regular(place.member_stamp().value_or(FileStamp()));
    fail(Fault::missing, "cannot open it: no such file in the zip");
  }
  return describe_member(disk_source(place.zip, false), found->second);
}

}  // namespace

std::optional<ZipPath> ZipPath::of(const std::string& path) {
  constexpr std::string_view kSuffix = ".zip";
  for (size_t end = kSuffix.size(); end < path.size(); ++end) {
    if (is_separator(path[end]) &&
        equal_ignoring_case(std::string_view(path).substr(end - kSuffix.size(), kSuffix.size()),
                            kSuffix)) {
      std::string zip = path.substr(0, end);
      if (const auto stamp = system_stamp_of(zip);
          stamp && stamp->kind == FileStamp::Kind::regular) {
        return ZipPath{std::move(zip), *stamp, normal_member_path(path.substr(end)),
                       is_separator(path.back())};
      }
    }
  }
  return std::nullopt;
}

std::optional<FileStamp> ZipPath::member_stamp() const {
  if (!member) {
    return std::nullopt;
  }
  const std::shared_ptr<const ZipDirectory> directory = directory_of(*this);
  FileStamp own = stamp;
  const std::string path = directory->spelling_of(*member);
  if (const auto found = directory->files.find(path);
      found != directory->files.end() && !names_folder) {
    own.id.member = found->second.number;
    own.size = found->second.size;
    return own;
  }
  // Its first file and the length of its path tell a folder from all others.
  const ZipEntry* first = directory->first_in(as_folder(path));
  own.kind = FileStamp::Kind::folder;
  own.id.member =
      ~(path.empty() || first == nullptr ? 0 : first->number * (kMaxNameBytes + 1) + path.size());
  return path.empty() || first != nullptr ? std::optional(own) : std::nullopt;
}

std::string ZipPath::spelled(const Encoding* encoding) const {
  const std::shared_ptr<const ZipDirectory> directory = directory_of(*this);
  const std::string path = directory->spelling_of(member.value_or(""));
  return concat(zip, '/', encoding != nullptr ? directory->spelling_in(*encoding, path) : path);
}

std::vector<StrayMember> ZipPath::strays() const {
  std::vector<StrayMember> found;
  for (const auto directory = directory_of(*this);
       const ZipDirectory::Stray& stray : directory->strays) {
    found.push_back(
        {stray.name, stray.why, [path = zip, entry = stray.entry] {
           return expanded_source(describe_member(disk_source(path, false), entry), false)->open();
         }});
  }
  return found;
}

std::optional<std::vector<std::string>> ZipPath::member_names() const {
  if (!member) {
    return std::nullopt;
  }
  const std::shared_ptr<const ZipDirectory> directory = directory_of(*this);
  const std::string prefix = as_folder(directory->spelling_of(*member));
  std::vector<std::string> names;
  for (auto entry = directory->files.lower_bound(prefix);
       entry != directory->files.end() && entry->first.starts_with(prefix); ++entry) {
    names.push_back(
        entry->first.substr(prefix.size(), entry->first.find('/', prefix.size()) - prefix.size()));
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names.empty() && !prefix.empty() ? std::nullopt : std::optional(names);
}

SourcePtr ZipPath::member_source(ReadAccess access) const {
  const std::optional<FileStamp> own = member_stamp();
  Compressed compressed = describe(*this);
  compressed.jumps = access.jumps;
  if (access.salvage) {
    return salvage_expansion(std::move(compressed)).source;
  }
  compressed.identity = own && !may_change_unseen(*own) ? own : std::nullopt;
  return expanded_source(std::move(compressed));
}

std::shared_ptr<Stream> ZipPath::member_stream() const {
  return expanded_source(describe(*this), false)->open();
}

}  // namespace legacy
