#pragma once

#include "decoders/commits/open_files.h"
#include "decoders/contract/table.h"
#include "decoders/formats/fdb/edit.h"
#include "decoders/system/file.h"

namespace legacy::fdb {

// What a table in the file and one in memory do alike to keep rowids meaning their rows.
class RowidKeeper : public Table, private RowidMemory {
 public:
  std::shared_ptr<void> lease() final {
    return numberings() != nullptr ? numberings()->hold(place_) : nullptr;
  }
  RowidMemory* rowid_memory() final { return numberings() != nullptr ? this : nullptr; }

 protected:
  RowidKeeper(std::string path, Options options)
      : path_(std::move(path)),
        place_(Replacement::place_of(path_)),
        options_(std::move(options)) {}

  // Null outside a connection.
  Numberings* numberings() const {
    return options_.open_files ? &options_.open_files->numberings() : nullptr;
  }

  std::string path_;
  std::string place_;
  Options options_;

 private:
  Older older() final {
    const std::shared_ptr<Numbering> old = numberings()->remembered(place_);
    if (!old || !old->kept || old == numberings()->running(place_) ||
        Edit::find(place_, options_) || !is_same_content(old->file, system_stamp_of(place_))) {
      return Older::none;
    }
    return old->was_shown ? Older::shown : Older::inserted;
  }
  void recall() final { numberings()->recall(place_); }
  void remember() final { numberings()->remember(place_, true); }
};

}  // namespace legacy::fdb
