#pragma once

#include "decoders/commits/whole_file.h"
#include "decoders/contract/options.h"
#include "decoders/formats/palmdb/container.h"

namespace legacy::palmdb {

// A file in memory: its bytes as they were, followed by those of each record that was written
// since. So it reads like a file, by a list that says where the records are now.
class Draft final : public Stream {
 public:
  uint64_t size() const override { return bytes.size(); }
  void read(uint64_t offset, std::span<uint8_t> into) override {
    std::copy_n(ByteView(bytes).sub(offset, into.size()).data(), into.size(), into.data());
  }

  std::string bytes;
  std::vector<RecordEntry> records;
  uint64_t revision = 0;
};

// A connection's transaction on one file, which all of its tables share. A deleted record keeps its
// entry, as on a device, so no record is renumbered except by `pack`.
class Edit final : public WholeFileTransaction {
 public:
  // Null if the connection has none on that file.
  static std::shared_ptr<Edit> find(const std::string& path, const Options& options);
  // Starts one if need be.
  static std::shared_ptr<Edit> join(const std::string& path, const Options& options);

  explicit Edit(const std::string& place);
  ~Edit() override { rollback(); }

  const std::shared_ptr<Draft>& draft() const { return draft_; }

  // Both mark it as dirty. A record past the last is added, with an id of its own.
  void put(size_t record, std::string_view bytes, bool is_deleted);
  void erase(size_t record) { put(record, "", true); }
  // Drops the entries of deleted records, and returns how many. It must be the only change.
  uint64_t pack();

  bool is_changed() const override { return is_packed_ || !undos_.empty(); }

 private:
  struct Undo {
    size_t record;
    std::optional<RecordEntry> before;
  };

  uint32_t unused_id();

  size_t change_count() const override { return undos_.size(); }
  void undo_to(size_t count) noexcept override;
  void undo_all() noexcept override;
  std::string bytes() const override;
  void on_end(const std::optional<FileStamp>& /*stamp*/, bool /*was_replaced*/) noexcept override {}

  std::shared_ptr<Draft> draft_ = std::make_shared<Draft>();
  uint64_t list_end_ = 0;
  uint64_t first_record_ = 0;  // in the old file; what lies between the two is kept as it is
  uint32_t last_id_ = 0;
  std::vector<bool> taken_ids_;  // only once the highest has been reached
  std::vector<Undo> undos_;
  bool is_packed_ = false;
};

// In seconds from 1904.
uint32_t present_time();

}  // namespace legacy::palmdb
