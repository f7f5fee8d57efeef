#pragma once

#include "decoders/contract/table.h"
#include "decoders/formats/fdb/edit.h"
#include "decoders/storage/open_files.h"

namespace legacy::fdb {

// What a table in the file and one in memory do alike to keep rowids meaning their rows.
class RowidKeeper : public Table {
 public:
  std::shared_ptr<void> lease() final {
    return numberings() != nullptr ? numberings()->hold(place_) : nullptr;
  }
  void remember_rowids() final {
    if (numberings() != nullptr) {
      numberings()->remember(place_);
    }
  }
  bool has_older_rowids() final {
    const std::shared_ptr<Numbering> old =
        numberings() != nullptr ? numberings()->remembered(place_) : nullptr;
    return old && old->kept && old != numberings()->running(place_);
  }
  std::shared_ptr<void> recall_rowids() final { return numberings()->recall(place_); }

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
};

}  // namespace legacy::fdb
