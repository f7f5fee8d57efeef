#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "decoders/base/weak_cache.h"
#include "decoders/system/file_stamp.h"

namespace legacy {

// What the rowids mean that a connection has read from one path.
struct Numbering {
  // The file as it was found, or as this connection has written it since.
  std::optional<FileStamp> file;
  // For a format whose commit renumbers the rows: the file's contents, under their old numbers.
  std::shared_ptr<void> kept;
  // A query has given out rowids, as against only an INSERT that of its row.
  bool was_shown = false;
};

// Those of one connection, by real path. Statements that run at the same time share one. That whose
// rowids the user has got is also remembered after they end.
class Numberings {
 public:
  // For a statement that starts to read. It counts as running while the result lives.
  std::shared_ptr<Numbering> hold(const std::string& path);
  // Null if no statement is reading there.
  std::shared_ptr<Numbering> running(const std::string& path);

  // Remembers the running one, or else a new one.
  void remember(const std::string& path, bool was_shown);
  // Null if there is none.
  std::shared_ptr<Numbering> remembered(const std::string& path) const;
  void forget(const std::string& path) { remembered_.erase(path); }
  // Makes the running statements go on with the remembered one, unless they have shown their own.
  void recall(const std::string& path);

 private:
  // What the running statements share, so that its end shows even if the Numbering stays.
  struct Hold {
    std::shared_ptr<Numbering> numbering = std::make_shared<Numbering>();
  };

  WeakCache<std::string, Hold> holds_;
  std::map<std::string, std::shared_ptr<Numbering>> remembered_;
};

// `lost` is a running Numbering that does not hold for the file that is about to be changed.
void require_ended(const std::weak_ptr<Numbering>& lost);

}  // namespace legacy
