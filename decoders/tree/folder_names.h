#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace legacy {

struct FolderNames {
  bool is_listable = false;        // a folder may be writable, and yet not that
  std::vector<std::string> names;  // sorted
  std::map<std::string, std::string> by_folded_name;
};

// The very same object for as long as the folder has those names and few others are asked about,
// since opening thousands of files asks thousands of times.
std::shared_ptr<const FolderNames> names_in(const std::string& folder);

// While one lives, this thread asks the disk about a folder's names only once. That is for a short
// step which creates no file. It matters just after a commit: the journal has touched the folder,
// so nothing but reading all of its names shows that they are the same.
class OneLookAtFolder {
 public:
  OneLookAtFolder();
  OneLookAtFolder(const OneLookAtFolder&) = delete;
  OneLookAtFolder& operator=(const OneLookAtFolder&) = delete;
  ~OneLookAtFolder();

 private:
  friend std::shared_ptr<const FolderNames> names_in(const std::string& folder);

  OneLookAtFolder* outer_;
  std::map<std::string, std::shared_ptr<const FolderNames>> seen_;
};

}  // namespace legacy
