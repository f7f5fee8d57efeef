#pragma once

#include <string>

#include "decoders/contract/table.h"
#include "decoders/storage/reader.h"

namespace legacy {

// The part of a cursor that is the same for every format: it reads one file.
class FileCursor : public Cursor {
 public:
  // `path` must outlive the cursor.
  FileCursor(const std::string& path, const Source& source) : reader_(source), path_(path) {
    watch(reader_.canary());
  }

  Range batch_around(uint64_t record) override {
    const uint64_t first = record - record % kBatchRecords;
    return {first, first + kBatchRecords};
  }
  std::string place(uint64_t record) final { return concat(path_, ": record ", record + 1); }
  void verify_slowly() final { reader_.verify(); }

 protected:
  // For records that lie scattered: without a mapping, only one can be in view at a time.
  Range scattered_batch_around(uint64_t record) {
    return reader_.is_stable() ? FileCursor::batch_around(record) : Range{record, record + 1};
  }

  Reader reader_;

 private:
  const std::string& path_;
};

}  // namespace legacy
