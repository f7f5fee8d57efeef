#pragma once

namespace legacy {

// Changes to a table's files that reach the disk all together or not at all. It rolls back when it
// is destroyed.
class UnitOfWork {
 public:
  UnitOfWork() = default;
  UnitOfWork(const UnitOfWork&) = delete;
  UnitOfWork& operator=(const UnitOfWork&) = delete;
  virtual ~UnitOfWork() = default;

  virtual bool is_open() const = 0;
  virtual bool is_changed() const = 0;

  // By SQLite's numbers, which count from the start of its transaction rather than of this one.
  // Repeating a call has no effect.
  virtual void savepoint(int number) = 0;
  virtual void release(int number) = 0;
  virtual void rollback_to(int number) = 0;

  // Writes everything durably, but can still be rolled back, or changed and synced again.
  virtual void sync() = 0;
  // Makes what was synced final.
  virtual void commit() noexcept = 0;
  virtual void rollback() noexcept = 0;
};

}  // namespace legacy
