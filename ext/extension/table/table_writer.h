#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/contract/writer.h"
#include "ext/extension/table/snapshots.h"

namespace legacy::ext {

// Follows SQLite's transaction for one table. All that can fail happens by `sync`, since SQLite
// discards an error from xCommit.
class TableWriter {
 public:
  TableWriter(const Origin& origin, Declaration& declaration, Snapshots& snapshots)
      : origin_(origin), declaration_(declaration), snapshots_(snapshots) {}
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;
  ~TableWriter() { leave(); }

  // CREATE VIRTUAL TABLE enters the transaction without xBegin.
  void join_by_creation();
  void begin();
  // Takes the locks before a new table is read, in case the statement goes on to write.
  void prepare_to_read();

  // Takes xUpdate's arguments, and returns the rowid of an inserted row.
  int64_t change(std::span<sqlite3_value* const> arguments);
  // Runs one of the writer's tasks as a transaction of its own. `function` is its name in SQL.
  uint64_t run_alone(std::string_view function, const std::function<uint64_t(Writer&)>& task);

  void savepoint(int number);
  void release(int number);
  void rollback_to(int number);
  void sync();
  void commit() noexcept;
  void rollback() noexcept;
  // Undoes this table's CREATE, but not what other tables have done to its file.
  void abandon() noexcept;

  // SQLite would tell a dropped table neither of COMMIT nor of ROLLBACK.
  void require_droppable() const;

 private:
  struct CreatedFile {
    std::string path;
    FileStamp stamp;
  };

  int64_t change_row(std::span<sqlite3_value* const> arguments);
  template <class Attempt>
  void waiting_while_busy(Attempt attempt);
  void require_no_trigger() const;
  bool was_uncreated() const;
  void leave() noexcept;

  const Origin& origin_;
  Declaration& declaration_;
  Snapshots& snapshots_;
  std::unique_ptr<Writer> writer_;
  std::vector<std::optional<Value>> values_;
  int newest_savepoint_ = -1;
  bool is_new_ = false;  // created in an explicit transaction that is still open
  std::vector<CreatedFile> created_files_;
};

}  // namespace legacy::ext
