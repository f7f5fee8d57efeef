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
         path.ends_with('~') || extension_of(path).ends_with('_');
}

bool is_left_unopened(std::string_view path) {
  return has_ending_among(path, "db3 sqlite sqlite3") || path.ends_with("-shm") ||
         path.ends_with("-wal") || path.ends_with("-journal") ||
         file_name_of(path).starts_with("._");
}

void recognise_content(Reader& content, FolderFile& file, std::span<const Format* const> formats) {
  const bool is_named_db = has_ending_among(file.path, "db");
  const auto first_that = [&](FileRole role, const auto& test) {
    for (const Format* format : formats) {
      if (file.role == FileRole::other && (!is_named_db || format->is_named_db) && test(*format)) {
        file.role = role;
        file.is_recognised = true;
        file.format = format;
      }
    }
  };
  if (content.size() > 0) {
    first_that(is_named_as_backup(file.path) ? FileRole::backup : FileRole::table,
               [&](const Format& format) { return format.recognises(content); });
    first_that(FileRole::companion, [&](const Format& format) {
      return format.recognises_companion != nullptr &&
             format.recognises_companion(file.path, content);
    });
  }
  first_that(FileRole::broken, [&](const Format& format) {
    return has_ending_among(file.path, format.extensions) ||
           (format.resembles != nullptr && format.resembles(file.path, content));
  });
}

FolderFile recognise_file(const std::string& path, const FileStamp& stamp,
                          std::span<const Format* const> formats) {
  FolderFile file{path, stamp};
  if (is_left_unopened(path)) {
    return file;
  }
  try {
    Reader content(file_stream(path));
    recognise_content(content, file, formats);
  } catch (const Error& error) {
    file.role = FileRole::unreadable;
    file.error = error.in_file(path);
  }
  return file;
}

// Of several tables of one name, a sound one with its format's usual ending comes first.
void match_names(std::span<FolderFile> files) {
  const auto name_of_file = [](const FolderFile& file) {
    return folder_of(file.path) + case_folded(stem_of(file.path));
  };
  std::multimap<std::string, const FolderFile*> tables;
  for (const FolderFile& file : files) {
    if (file.role == FileRole::table || file.role == FileRole::broken) {
      const std::string name = name_of_file(file);
      tables.emplace_hint(has_ending_among(file.path, file.format->ending)
                              ? tables.lower_bound(name)
                              : tables.upper_bound(name),
                          name, &file);
    }
  }
  for (FolderFile& file : files) {
    if (file.role == FileRole::table || file.role == FileRole::broken || tables.empty()) {
      continue;
    }
    const auto [first, last] = tables.equal_range(name_of_file(file));
    const auto owner = std::find_if(first, last, [&](const auto& table) {
      const Format* format = table.second->format;
      return file.format == format ||
             (file.role != FileRole::backup && has_ending_among(file.path, format->companions));
    });
    if (owner != last) {
      file.table = owner->second->path;
      file.format = owner->second->format;
      file.role = file.role == FileRole::other ? FileRole::companion : file.role;
    }
  }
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
      const bool is_same = known != sightings_.end() && known->second.is_settled &&
                           !known->second.file.error && known->second.file.stamp == *stamp;
      sightings.emplace_hint(
          sightings.end(), path,
          is_same ? known->second
                  : Sighting{recognise_file(path, *stamp, formats_), !may_change_unseen(*stamp)});
      has_changed = has_changed || !is_same;
    }
  }
  if (has_changed || sightings.size() != sightings_.size()) {
    names_.reset();
    sightings_ = std::move(sightings);
    files_.clear();
    for (const auto& [path, sighting] : sightings_) {
      files_.push_back(sighting.file);
    }
    match_names(files_);
    ++version_;
  }
  names_ = std::move(names);
  looked_at_ = Clock::now();
  is_fresh_ = true;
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
