#pragma once

#include <string>

#include "decoders/contract/fast_path.h"
#include "decoders/streams/reader.h"
#include "decoders/streams/workers.h"

namespace legacy {

// The part of a cursor that is the same for every format: it reads one file.
class FileCursor : public Cursor {
 public:
  // Both must outlive the cursor.
  FileCursor(const std::string& path, const Source& source) : reader_(source), path_(path) {}

  RecordPlace place(uint64_t record) final { return {path_, record}; }
  void verify() final { reader_.verify(); }

 protected:
  // For records that lie scattered: without a mapping, only one can be in view at a time.
  Range scattered_batch_around(uint64_t record) {
    return reader_.is_stable() ? Cursor::batch_around(record) : Range{record, record + 1};
  }

  Reader reader_;

 private:
  const std::string& path_;
};

// A FileCursor that takes up the fast path, for which it must add `storage`.
class FastFileCursor : public FileCursor, public FastPath {
 public:
  // `stride` is the size of a record, if they lie end to end.
  FastFileCursor(const std::string& path, const Source& source, size_t stride = 0,
                 size_t flag_offset = 0)
      : FileCursor(path, source), source_(source), stride_(stride), flag_offset_(flag_offset) {}

  void expect_scan(std::span<const Range> ranges, Workers* workers) final {
    std::shared_ptr<Stream> stream;
    if (stride_ != 0 && !ranges.empty()) {
      const bool ahead =
          workers != nullptr && source_.is_compressed() && ranges[0].first < kBatchRecords;
      stream = ahead ? workers->read_ahead(source_) : source_.open_for_scan();
    }
    if (stream) {
      Reader before = std::exchange(reader_, Reader(std::move(stream)));
      if (!usual_reader_) {
        usual_reader_ = std::move(before);
      }
    } else if (usual_reader_) {
      reader_ = std::move(*usual_reader_);
      usual_reader_.reset();
    }
  }

  FastPath* fast_path() final { return this; }
  Placement placement() final {
    // A window was just filled, and fetching past its end can be slow.
    const bool is_live = reader_.is_stable();
    return {0, reader_.canary(), is_live ? stride_ * kBatchRecords : 0, flag_offset_, is_live};
  }

 private:
  const Source& source_;
  size_t stride_;
  size_t flag_offset_;
  std::optional<Reader> usual_reader_;  // while a scan has another
};

}  // namespace legacy
