#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/contract/format.h"
#include "ext/extension/query/planner.h"
#include "ext/extension/query/snapshot.h"
#include "ext/extension/table/connection.h"
#include "ext/extension/table/table_writer.h"

namespace legacy::ext {

// The virtual table of every format.
class VirtualTable : public sqlite3_vtab {
 public:
  // Takes xCreate's arguments. When only connecting, a file that does not open is an error only for
  // a statement that reads the table, so that DROP TABLE always works.
  VirtualTable(const Registration<Format>& module, std::span<const char* const> arguments,
               bool creating);
  VirtualTable(const VirtualTable&) = delete;
  VirtualTable& operator=(const VirtualTable&) = delete;
  ~VirtualTable();

  Connection& connection() const { return *connection_; }
  const Format& format() const { return format_; }
  const std::string& schema_name() const { return schema_name_; }
  const std::string& name() const { return name_; }
  const std::string& path() const { return path_; }
  const Options& options() const { return options_; }
  const std::vector<Column>& columns() const { return columns_; }
  TableWriter& writer() { return writer_; }

  int plan(sqlite3_index_info* info);
  const Plan& plan_numbered(int number) const { return planner_.plan_numbered(number); }
  void rename(const char* name);

  // The files as they are now. `lease` is set to what holds off commits while they are read.
  std::shared_ptr<Snapshot> current(std::shared_ptr<void>& lease);
  // Throws unless the table has the columns that were declared.
  void adopt(std::shared_ptr<Table> table);
  void require_connected();

  // The ends of SQLite's transaction. They go on to the writer.
  void sync();
  void commit() noexcept;
  void rollback() noexcept;

 private:
  void open(std::span<const char* const> arguments, bool creating);
  bool salvage_columns();
  void require_opened();
  void refresh_for_planning();
  std::string place_key(std::string_view name) const;
  Place place() const { return {path_, options_.base_folder, options_.given}; }
  void find_place(const std::string& path, bool creating, bool makes_file);
  void declare();
  bool is_declared_alike() const;
  void refresh(std::shared_ptr<void>& lease);

  std::shared_ptr<Connection> connection_;
  const Format& format_;
  std::string schema_name_;
  std::string name_;
  std::string arguments_;
  std::string path_;
  Options options_;
  bool named_after_stored_table_ = false;
  bool declaration_checked_;
  std::string doubtful_place_;  // its key, while this table's CREATE has put it in doubt
  bool outlived_transaction_ = false;
  std::optional<Error> connect_error_;  // if there is one, the columns are a stand-in
  std::vector<Column> columns_;
  std::shared_ptr<Snapshot> snapshot_;  // null until the file has opened
  std::chrono::steady_clock::time_point trusted_until_;
  std::chrono::steady_clock::time_point last_planned_;
  Planner planner_;
  TableWriter writer_;
};

}  // namespace legacy::ext
