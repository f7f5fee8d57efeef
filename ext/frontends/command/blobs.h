#pragma once

#include <map>

#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {

// The folder of --blobs. Its files appear only when it is published.
class BlobFolder {
 public:
  // Throws WrongCall if the folder holds something, and may not be written to.
  BlobFolder(const std::string& path, bool may_replace);

  // Returns the path that the file will have.
  std::string save(const std::string& table, const std::string& column, int64_t record,
                   std::string_view blob);
  const Draft& draft() const { return draft_; }

 private:
  std::string start_of_paths_;
  Draft draft_;
  DistinctNames names_ = DistinctNames::for_files();
  std::map<std::pair<std::string, std::string>, std::string> stems_;
};

}  // namespace frontend
