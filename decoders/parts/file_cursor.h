#pragma once

#include <string>

#include "decoders/contract/fast_path.h"
#include "decoders/storage/reader.h"

namespace legacy {

// The part of a cursor that is the same for every format: it reads one file.
class FileCursor : public Cursor {
 public:
  // `path` must outlive the cursor.
  FileCursor(const std::string& path, const Source& source) : reader_(source), path_(path) {}

  Range batch_around(uint64_t record) override {
    const uint64_t first = record - record % kBatchRecords;
    return {first, first + kBatchRecords};
  }
  std::string place(uint64_t record) final { return concat(path_, ": record ", record + 1); }
  void verify() final { reader_.verify(); }

 protected:
  // For records that lie scattered: without a mapping, only one can be in view at a time.
  Range scattered_batch_around(uint64_t record) {
    return reader_.is_stable() ? FileCursor::batch_around(record) : Range{record, record + 1};
  }

  Reader reader_;

 private:
  const std::string& path_;
};

// A FileCursor that takes up the fast path, for which it must add `storage`.
class FastFileCursor : public FileCursor, public FastPath {
 public:
  // `stride` is the size of a record, if they lie end to end.
  FastFileCursor(const std::string& path, const Source& source, size_t stride = 0)
      : FileCursor(path, source), stride_(stride) {}

  FastPath* fast_path() final { return this; }
  Placement placement() final { return {0, reader_.canary(), stride_ * kBatchRecords}; }

 private:
  size_t stride_;
};

}  // namespace legacy
