#pragma once

#include "ext/extension/query/planner.h"
#include "ext/extension/table/table_writer.h"

namespace legacy::ext {

// The virtual table of every format. Its parts do the work.
class VirtualTable : public sqlite3_vtab {
 public:
  // Takes xCreate's arguments. When only connecting, a file that does not open is an error only for
  // a statement that reads the table, so that DROP TABLE always works.
  VirtualTable(const Registration<Format>& module, std::span<const char* const> arguments,
               bool creating);
  VirtualTable(const VirtualTable&) = delete;
  VirtualTable& operator=(const VirtualTable&) = delete;
  ~VirtualTable();

  Connection& connection() const { return origin_.connection(); }
  const std::string& name() const { return origin_.name(); }
  const std::string& path() const { return origin_.path(); }
  const Options& options() const { return origin_.options(); }
  const std::vector<Column>& columns() const { return declaration_.columns(); }
  Snapshots& snapshots() { return snapshots_; }
  TableWriter& writer() { return writer_; }

  int plan(sqlite3_index_info* info);
  const Plan& plan_numbered(int number) const { return planner_.plan_numbered(number); }
  void rename(const char* name) { origin_.rename(name, !declaration_.is_stand_in()); }

  // The ends of SQLite's transaction. They go on to the writer.
  void sync();
  void commit() noexcept;
  void rollback() noexcept;

 private:
  void open(std::span<const char* const> arguments, bool creating);

  Origin origin_;
  Declaration declaration_;
  Snapshots snapshots_;
  Planner planner_;
  TableWriter writer_;
  bool outlived_transaction_ = false;
};

}  // namespace legacy::ext
