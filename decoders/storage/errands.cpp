#include "decoders/storage/errands.h"

#include "decoders/storage/new_files.h"
#include "decoders/storage/paths.h"

namespace legacy {

void Errands::add(Errand errand) {
  if (std::none_of(errands_.begin(), errands_.end(),
                   [&](const Errand& each) { return each.path == errand.path; })) {
    errands_.push_back(std::move(errand));
  }
}

void Errands::create(const std::string& path, const std::string& content) {
  add({path, content, {}});
}

void Errands::set_aside(const std::string& path) { add({path, std::nullopt, {}}); }

std::optional<std::string> Errands::content_for(const std::string& path) const {
  const auto found = std::find_if(errands_.begin(), errands_.end(),
                                  [&](const Errand& each) { return each.path == path; });
  return found == errands_.end() ? std::nullopt : found->content;
}

void Errands::run() {
  for (Errand& errand : errands_) {
    if (!errand.made.empty()) {
      continue;
    }
    std::string name = errand.path + (errand.content ? "" : ".detached");
    naming(file_name_of(errand.path), [&] {
      if (errand.content) {
        const auto content = std::make_shared<PendingFile>(nullptr, folder_of(name));
        content->write(0, *errand.content);
        create_files({{name, content}});
        errand.made = std::move(name);
        return;
      }
      for (int number = 2; stamp_of(name); ++number) {
        name = concat(errand.path, ".detached", number);
      }
      rename_to_new(errand.path, name);
      errand.made = std::move(name);
      sync_folder(folder_of(errand.path));
    });
  }
}

void Errands::undo() {
  for (Errand& errand : errands_) {
    if (errand.made.empty()) {
      continue;
    }
    if (errand.content) {
      remove_file(errand.made);
    } else {
      rename_to_new(errand.made, errand.path);
    }
    errand.made.clear();
  }
}

}  // namespace legacy
