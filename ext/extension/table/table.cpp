#include "ext/extension/table/table.h"

#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"
#include "decoders/storage/glob.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/host/values.h"
#include "ext/extension/table/arguments.h"

namespace legacy::ext {

VirtualTable::VirtualTable(const Registration<Format>& module,
                           std::span<const char* const> arguments, bool creating)
    : sqlite3_vtab{},
      connection_(module.connection),
      format_(module.subject),
      schema_name_(arguments[1]),
      name_(arguments[2]),
      writer_(*this) {
  try {
    open(arguments.subspan(3), creating);
    declare();
  } catch (const Error& error) {
    writer_.rollback();
    if (creating) {
      throw;
    }
    connect_error_ = error;
    snapshot_.reset();
    columns_ = {Column{.name = "file_cannot_be_read"}};
    declare();
  } catch (...) {
    writer_.rollback();
    throw;
  }
}

VirtualTable::~VirtualTable() {
  if (connection_->last_planned == this) {
    connection_->last_planned = nullptr;
  }
  sqlite3_free(zErrMsg);
}

void VirtualTable::open(std::span<const char* const> arguments, bool creating) {
  TableArguments parsed =
      naming(format_.name, [&] { return parse_table_arguments(format_, arguments); });
  options_ = std::move(parsed.options);
  if (connection_->read_only && options_.writable()) {
    if (creating) {
      fail(Fault::read_only,
           "the extension was loaded read-only, so mode=rw and columns= are refused");
    }
    options_.set(kMode, "ro");
  }
  named_after_stored_table_ = format_.takes(kTable) && !options_.value(kTable);
  if (named_after_stored_table_) {
    options_.set(kTable, name_);
  }
  const bool makes_file = creating && options_.value(kColumns);
  path_ = connection_->locate(parsed.path, makes_file ? nullptr : schema_name_.c_str(), options_);
  if (options_.writable() && is_pattern(parsed.path) && !stamp_of(path_)) {
    fail(Fault::read_only, path_, ": a pattern is read-only");
  }
  if (creating && options_.writable()) {
    writer_.join_by_creation(makes_file);
  }
  snapshot_ = std::make_shared<Snapshot>(open_table(format_, path_, options_));
  columns_ = snapshot_->table->schema().columns;
}

void VirtualTable::declare() {
  sqlite3* db = connection_->db;
  if (const int most = sqlite3_limit(db, SQLITE_LIMIT_COLUMN, -1);
      columns_.size() > static_cast<size_t>(most)) {
    fail(Fault::too_big, path_, ": it has ", columns_.size(), " columns; this connection allows ",
         most);
  }
  std::string list;
  for (const Column& column : columns_) {
    list += concat(list.empty() ? "" : ", ", quoted_name(column.name), ' ',
                   declared_type(column.type), column.hidden ? " HIDDEN" : "");
  }
  require_ok(
      db, sqlite3_declare_vtab(
              db, concat("CREATE TABLE x(", list.empty() ? "_empty HIDDEN" : list, ')').c_str()));
  if (options_.writable()) {
    sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
    sqlite3_vtab_config(db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1);
  }
}

int VirtualTable::plan(sqlite3_index_info* info) {
  connection_->last_planned = this;
  if (!snapshot_) {
    return planner_.plan(info, Schema(), 0, false);
  }
  Table& table = *snapshot_->table;
  const uint64_t rows = table.estimated_count();
  return planner_.plan(info, table.schema(), rows,
                       AutoIndex::bytes_for(rows) <= options_.index_limit);
}

void VirtualTable::rename(const char* name) {
  if (named_after_stored_table_) {
    fail(Fault::usage, name_,
         " finds its table in the file by its own name; create it anew with table=");
  }
  name_ = name;
}

void VirtualTable::require_connected() const {
  if (connect_error_) {
    fail(connect_error_->fault(), connect_error_->what(),
         " (once that is mended, open the database again)");
  }
}

std::shared_ptr<Snapshot> VirtualTable::current(std::shared_ptr<void>& lease) {
  require_connected();
  lease = snapshot_->table->lease();
  // A correlated subquery opens a cursor for each outer row. While one is open, looking at the
  // files is therefore held to a small share of the time.
  constexpr int kPauseFactor = 8;
  const auto start = std::chrono::steady_clock::now();
  const bool in_use = snapshot_.use_count() > 1;
  if (!in_use || start >= trusted_until_ ||
      snapshot_->indexes.revision() != snapshot_->table->revision()) {
    refresh(lease);
    const auto end = std::chrono::steady_clock::now();
    trusted_until_ = in_use ? end + (end - start) * kPauseFactor : end;
  }
  return snapshot_;
}

void VirtualTable::refresh(std::shared_ptr<void>& lease) {
  // If the file was replaced, the lease was on the old one, so the new one is looked at twice.
  for (int attempt = 0; attempt < 2 && !snapshot_->table->is_current(); ++attempt) {
    adopt(open_table(format_, path_, options_));
    if (const std::shared_ptr<void> before = std::exchange(lease, snapshot_->table->lease());
        before == lease) {
      break;
    }
  }
  snapshot_->indexes.keep_only(snapshot_->table->revision());
}

void VirtualTable::adopt(std::shared_ptr<Table> table) {
  if (table->schema().columns != columns_) {
    fail(Fault::damaged, path_, ": its layout has changed since the table was opened; drop ", name_,
         " and create it again, or open the database again");
  }
  snapshot_ = std::make_shared<Snapshot>(std::move(table));
}

}  // namespace legacy::ext
