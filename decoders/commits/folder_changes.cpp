#include "decoders/commits/folder_changes.h"

#include "decoders/commits/new_files.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy {

void FolderChanges::add(Change change) {
  if (std::none_of(changes_.begin(), changes_.end(),
                   [&](const Change& each) { return each.path == change.path; })) {
    changes_.push_back(std::move(change));
  }
}

void FolderChanges::create(const std::string& path, const std::string& content) {
  const auto file = std::make_shared<PendingFile>(nullptr, folder_of(path));
  file->write(0, content);
  create(path, file);
}

void FolderChanges::create(const std::string& path, std::shared_ptr<PendingFile> content) {
  add({path, std::move(content), {}});
}

void FolderChanges::set_aside(const std::string& path) { add({path, nullptr, {}}); }

std::optional<std::string> FolderChanges::content_for(const std::string& path) const {
  const auto found = std::find_if(changes_.begin(), changes_.end(),
                                  [&](const Change& each) { return each.path == path; });
  return found != changes_.end() && found->content
             ? std::optional(
                   found->content->bytes_at(0, static_cast<size_t>(found->content->size())))
             : std::nullopt;
}

void FolderChanges::run() {
  for (Change& change : changes_) {
    if (!change.made.empty()) {
      continue;
    }
    std::string name = change.path + (change.content ? "" : ".detached");
    naming(file_name_of(change.path), [&] {
      if (change.content) {
        create_files({{name, change.content}});
        change.made = std::move(name);
        return;
      }
      for (int number = 2; stamp_of(name); ++number) {
        name = concat(change.path, ".detached", number);
      }
      rename_to_new(change.path, name);
      change.made = std::move(name);
      sync_folder(folder_of(change.path));
    });
  }
}

void FolderChanges::undo() {
  for (Change& change : changes_) {
    if (change.made.empty()) {
      continue;
    }
    if (change.content) {
      remove_file(change.made);
    } else {
      rename_to_new(change.made, change.path);
    }
    change.made.clear();
  }
}

void FolderChanges::finish() const { std::for_each(unused_.begin(), unused_.end(), remove_file); }

}  // namespace legacy
