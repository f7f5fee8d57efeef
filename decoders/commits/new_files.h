#pragma once

#include <string>
#include <vector>

#include "decoders/commits/pending_file.h"

namespace legacy {

struct NewFile {
  std::string path;
  std::shared_ptr<PendingFile> content;
};

// Creates the files durably and never replaces one. The first appears last, and whole: until then
// there is no table. On failure none stays.
void create_files(const std::vector<NewFile>& files);

}  // namespace legacy
