#pragma once

#include <optional>
#include <vector>

#include "decoders/commits/replacement.h"
#include "decoders/commits/unit_of_work.h"

namespace legacy {

// A transaction that works on a whole file in memory, and whose commit replaces the file. A format
// adds the contents, with a list of its changes to them. Its destructor must call `rollback`.
class WholeFileTransaction : public UnitOfWork {
 public:
  bool is_open() const final { return file_.has_value(); }
  void savepoint(int number) final;
  void release(int number) final;
  void rollback_to(int number) final;
  void sync() final;
  void commit() noexcept final;
  void rollback() noexcept final;

 protected:
  // `place` is from Replacement::place_of.
  explicit WholeFileTransaction(const std::string& place) : file_(std::in_place, place) {}

  // Only while it is open.
  const Replacement& file() const { return file_.value(); }
  // Call it for every change to the contents, but for undo_to's.
  void note_change() noexcept { is_synced_ = false; }

  virtual size_t change_count() const = 0;
  // Takes back the later ones.
  virtual void undo_to(size_t count) noexcept = 0;
  // Also those that no savepoint covers.
  virtual void undo_all() noexcept = 0;
  virtual std::string bytes() const = 0;
  // The file holds the contents, and is about to be unlocked.
  virtual void on_end(const std::optional<FileStamp>& stamp, bool was_replaced) noexcept = 0;

 private:
  std::optional<Replacement> file_;
  std::vector<size_t> savepoints_;  // how many changes there were at each
  bool is_synced_ = false;
};

}  // namespace legacy
