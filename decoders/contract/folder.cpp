#include "decoders/contract/folder.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

using FileRole = FolderFile::Role;

bool has_ending_among(std::string_view path, std::string_view endings) {
  const std::string ending = lowered(extension_of(path));
  return !ending.empty() && lists_word(endings, ending);
}

std::optional<FileStamp> stamp_if_regular(const std::string& path) {
  try {
    const std::optional<FileStamp> stamp = stamp_of(path);
    return stamp && stamp->kind == FileStamp::Kind::regular ? stamp : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

bool is_named_as_backup(std::string_view path) {
  return has_ending_among(path,
                          "bak bck bk bk1 bk2 bkp backup cop copy cpy dbk old org ori orig sav") ||
         path.ends_with('~');
}

Folder::Sighting Folder::look_at(const std::string& path, const FileStamp& stamp) const {
  Sighting sighting{stamp, !may_change_unseen(stamp)};
  // The second is what macOS leaves beside each file on a foreign disk.
  if (stamp.size == 0 || file_name_of(path).starts_with("._")) {
    return sighting;
  }
  try {
    Reader reader(file_stream(path));
    for (const Format* format : formats_) {
      if (format->recognises(reader)) {
        return {stamp, sighting.is_settled,
                is_named_as_backup(path) ? FileRole::backup : FileRole::table, format};
      }
    }
    for (const Format* format : formats_) {
      if (format->recognises_companion != nullptr && format->recognises_companion(path, reader)) {
        return {stamp, sighting.is_settled, FileRole::companion, format};
      }
    }
  } catch (const Error&) {
    return {stamp, false, FileRole::unreadable};
  }
  return sighting;
}

void Folder::catch_up(bool thoroughly) {
  constexpr size_t kFewFiles = 64;
  constexpr std::chrono::seconds kTrusted(1);
  std::shared_ptr<const FolderNames> names = names_in(path_);
  const bool has_same_names = names_ && (names == names_ || names->names == names_->names);
  if (has_same_names && !thoroughly && files_.size() > kFewFiles &&
      Clock::now() < looked_at_ + kTrusted) {
    names_ = std::move(names);
    is_fresh_ = false;
    return;
  }
  std::map<std::string, Sighting> sightings;
  bool has_changed = !has_same_names;
  for (const std::string& name : names->names) {
    may_stop();
    const std::string path = join_path(path_, name);
    if (const std::optional<FileStamp> stamp = stamp_if_regular(path)) {
      const auto known = sightings_.find(path);
      const bool is_same =
          known != sightings_.end() && known->second.is_settled && known->second.stamp == *stamp;
      sightings.emplace_hint(sightings.end(), path,
                             is_same ? known->second : look_at(path, *stamp));
      has_changed = has_changed || !is_same;
    }
  }
  if (has_changed || sightings.size() != sightings_.size()) {
    names_.reset();
    sightings_ = std::move(sightings);
    match_names();
    ++version_;
  }
  names_ = std::move(names);
  looked_at_ = Clock::now();
  is_fresh_ = true;
}

// Of several tables of one name, that with its format's own ending comes first.
void Folder::match_names() {
  files_.clear();
  std::multimap<std::string, FolderFile> tables;
  for (const auto& [path, sighting] : sightings_) {
    const FolderFile& file =
        files_.emplace_back(FolderFile{path, sighting.stamp, sighting.role, sighting.format});
    if (file.role == FileRole::table) {
      const std::string name = case_folded(stem_of(path));
      tables.emplace_hint(has_ending_among(path, file.format->extensions)
                              ? tables.lower_bound(name)
                              : tables.upper_bound(name),
                          name, file);
    }
  }
  for (FolderFile& file : files_) {
    const auto [first, last] = tables.equal_range(case_folded(stem_of(file.path)));
    const auto owner = std::find_if(first, last, [&](const auto& table) {
      const Format* format = table.second.format;
      return file.role != FileRole::table &&
             (file.format == format ||
              (file.role != FileRole::backup && has_ending_among(file.path, format->companions)));
    });
    if (owner != last) {
      file.table = owner->second.path;
      file.format = owner->second.format;
      file.role = file.role == FileRole::other ? FileRole::companion : file.role;
    }
  }
}

std::shared_ptr<Folder> Folders::survey(const std::string& folder, bool thoroughly) {
  constexpr size_t kMostKept = 16;
  const std::string path = join_path(folder, "");
  if (folders_.size() >= kMostKept && !folders_.contains(path)) {
    folders_.clear();
  }
  std::shared_ptr<Folder>& known = folders_[path];
  if (!known) {
    known = std::make_shared<Folder>(path, formats_);
  }
  known->catch_up(thoroughly);
  return known;
}

}  // namespace legacy
