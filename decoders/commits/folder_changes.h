#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/commits/pending_file.h"

namespace legacy {

// What a commit does in the table's folder before it changes the table. No journal covers these, so
// each must be harmless if a crash leaves it done and the table as it was.
class FolderChanges {
 public:
  // Asking twice for the same path has no effect.
  void create(const std::string& path, const std::string& content);
  void create(const std::string& path, std::shared_ptr<PendingFile> content);
  // For a file that nothing uses once the commit is complete. `finish` removes it.
  void remove_afterwards(const std::string& path) { unused_.push_back(path); }
  // Renames the file to NAME.detached, or NAME.detached2 and so on.
  void set_aside(const std::string& path);
  std::optional<std::string> content_for(const std::string& path) const;

  void run();
  void undo();
  void finish() const;

 private:
  struct Change {
    std::string path;
    std::shared_ptr<PendingFile> content;
    std::string made;  // the name that it added to the folder, once it has been run
  };

  void add(Change change);

  std::vector<Change> changes_;
  std::vector<std::string> unused_;
};

}  // namespace legacy
