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
  add({path, content, {}});
}

void FolderChanges::set_aside(const std::string& path) { add({path, std::nullopt, {}}); }

std::optional<std::string> FolderChanges::content_for(const std::string& path) const {
  const auto found = std::find_if(changes_.begin(), changes_.end(),
                                  [&](const Change& each) { return each.path == path; });
  return found == changes_.end() ? std::nullopt : found->content;
}

void FolderChanges::run() {
  for (Change& change : changes_) {
    if (!change.made.empty()) {
      continue;
    }
    std::string name = change.path + (change.content ? "" : ".detached");
    naming(file_name_of(change.path), [&] {
      if (change.content) {
        const auto content = std::make_shared<PendingFile>(nullptr, folder_of(name));
        content->write(0, *change.content);
        create_files({{name, content}});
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

}  // namespace legacy
