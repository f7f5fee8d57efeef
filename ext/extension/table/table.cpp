#include "ext/extension/table/table.h"

#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"
#include "decoders/storage/glob.h"
#include "decoders/storage/paths.h"
#include "decoders/storage/zip.h"
#include "ext/extension/host/reconnecting.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/host/values.h"
#include "ext/extension/table/arguments.h"

namespace legacy::ext {

namespace {

// SELECT * needs a column. This one is always NULL.
std::vector<Column> with_one_visible(std::vector<Column> columns) {
  if (std::all_of(columns.begin(), columns.end(),
                  [](const Column& column) { return column.hidden; })) {
    columns.push_back({.name = "_empty"});
  }
  return columns;
}

}  // namespace

VirtualTable::VirtualTable(const Registration<Format>& module,
                           std::span<const char* const> arguments, bool creating)
    : sqlite3_vtab{},
      connection_(module.connection),
      format_(module.subject),
      schema_name_(arguments[1]),
      name_(arguments[2]),
      declaration_checked_(creating),
      writer_(*this) {
  for (const char* argument : arguments.subspan(3)) {
    arguments_.append(argument).push_back('\0');
  }
  try {
    open(arguments.subspan(3), creating);
    declare();
    const std::string key = place_key(name_);
    const bool undoable = creating && sqlite3_get_autocommit(connection_->db) == 0;
    doubtful_place_ = undoable && connection_->places.would_displace(key, place()) ? key : "";
    connection_->places.remember(key, place(), undoable);
  } catch (const Error& error) {
    writer_.abandon();
    if (creating || is_preparing_select(connection_->db)) {
      throw;
    }
    connect_error_ = error;
    snapshot_.reset();
    columns_ = {Column{.name = "file_cannot_be_read"}};
    declare();
  } catch (...) {
    writer_.abandon();
    throw;
  }
}

VirtualTable::~VirtualTable() {
  std::erase(connection_->planned, this);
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
  find_place(parsed.path, creating, makes_file);
  if (options_.writable() && is_pattern(parsed.path) && !stamp_of(path_)) {
    fail(Fault::read_only, path_, ": a pattern is read-only");
  }
  if (options_.writable() && (is_zip(path_) || is_in_zip(path_))) {
    fail(Fault::read_only, path_, ": a zip is read-only; unpack it to change a table");
  }
  if (creating && options_.writable()) {
    writer_.join_by_creation(makes_file);
  }
  try {
    snapshot_ = std::make_shared<Snapshot>(open_table(format_, path_, options_));
    columns_ = snapshot_->table->schema().columns;
  } catch (const Error& error) {
    if (creating || error.fault() != Fault::damaged || !salvage_columns()) {
      throw error.followed_by(parsed.doubt);
    }
  }
}

// With them, the table needs no stand-in, and works as soon as its file is sound.
bool VirtualTable::salvage_columns() {
  Options lenient = options_;
  lenient.salvage = true;
  try {
    columns_ = open_table(format_, path_, lenient)->schema().columns;
    return true;
  } catch (const Error&) {
    return false;
  }
}

// A database may be attached under another name, and another database under this one.
std::string VirtualTable::place_key(std::string_view name) const {
  const char* file = sqlite3_db_filename(connection_->db, schema_name_.c_str());
  return concat(file != nullptr && *file != '\0' ? file : lowered(schema_name_), '\0',
                lowered(name), '\0', format_.name, '\0', arguments_);
}

void VirtualTable::find_place(const std::string& path, bool creating, bool makes_file) {
  if (const Place* known = creating ? nullptr : connection_->places.find(place_key(name_))) {
    path_ = known->path;
    options_.base_folder = known->base_folder;
    options_.given = known->given;
    options_.open_files = connection_->open_files;
  } else {
    path_ = connection_->locate(path, makes_file ? nullptr : schema_name_.c_str(), options_);
  }
}

void VirtualTable::declare() {
  sqlite3* db = connection_->db;
  if (const int most = sqlite3_limit(db, SQLITE_LIMIT_COLUMN, -1);
      columns_.size() > static_cast<size_t>(most)) {
    fail(Fault::too_big, path_, ": it has ", columns_.size(), " columns; this connection allows ",
         most);
  }
  std::string list;
  for (const Column& column : with_one_visible(columns_)) {
    list += concat(list.empty() ? "" : ", ", quoted_name(column.name), ' ',
                   declared_type(column.type), column.hidden ? " HIDDEN" : "");
  }
  require_ok(db, sqlite3_declare_vtab(db, concat("CREATE TABLE x(", list, ')').c_str()));
  if (options_.writable()) {
    sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
    sqlite3_vtab_config(db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1);
  }
}

// Under a shared cache, SQLite keeps the columns that the first connection declared.
bool VirtualTable::is_declared_alike() const {
  const std::vector<Column> columns = with_one_visible(columns_);
  size_t position = 0;
  try {
    Statement declared(connection_->db, concat("PRAGMA ", quoted_name(schema_name_),
                                               ".table_xinfo(", quoted_name(name_), ')'));
    for (; declared.step(); ++position) {
      if (position == columns.size() ||
          declared.column(1) != Value::of_text(columns[position].name) ||
          declared.column(2) != Value::of_text(declared_type(columns[position].type))) {
        return false;
      }
    }
  } catch (const SqliteError& error) {
    if (error.code() != SQLITE_AUTH) {
      throw;
    }
  }
  return position == 0 || position == columns.size();
}

int VirtualTable::plan(sqlite3_index_info* info) {
  connection_->facts.forget();
  if (auto& planned = connection_->planned; planned.empty() || planned.back() != this) {
    std::erase(planned, this);
    planned.push_back(this);
  }
  if (!connect_error_) {
    require_opened();
    refresh_for_planning();
  }
  const int number = planner_.plan(info, snapshot_.get(), options_.index_limit);
  last_planned_ = std::chrono::steady_clock::now();
  return number;
}

// Once for each statement: SQLite asks about its plans for a table in one burst.
void VirtualTable::refresh_for_planning() {
  constexpr std::chrono::microseconds kLongestGapInBurst(50);
  if (std::chrono::steady_clock::now() - last_planned_ < kLongestGapInBurst) {
    return;
  }
  try {
    if (!snapshot_->table->is_current()) {
      adopt(open_table(format_, path_, options_));
    }
  } catch (const Error&) {
    return;  // reading will meet it
  }
}

void VirtualTable::rename(const char* name) {
  if (named_after_stored_table_) {
    fail(Fault::usage, name_,
         " finds its table in the file by its own name; create it anew with table=");
  }
  const std::string key = place_key(name);
  if (!connect_error_) {
    if (sqlite3_get_autocommit(connection_->db) == 0 &&
        connection_->places.would_displace(key, place())) {
      fail(Fault::usage, name,
           " was a table of the same relative path in another folder; COMMIT "
           "before giving that name to this one");
    }
    connection_->places.remember(key, place(), false);
  }
  name_ = name;
}

void VirtualTable::sync() {
  // A ROLLBACK TO that undid the CREATE is not passed on, but leaves another instance in our place.
  if (!doubtful_place_.empty()) {
    try {
      const Statement scan = connection_->prepare(
          concat("SELECT 1 FROM ", quoted_name(schema_name_), '.', quoted_name(name_)));
      outlived_transaction_ = connection_->planned == std::vector{this};
    } catch (const SqliteError&) {
      outlived_transaction_ = false;
    }
  }
  writer_.sync();
}

void VirtualTable::commit() noexcept {
  if (std::exchange(outlived_transaction_, false)) {
    connection_->places.settle(doubtful_place_, true);
  }
  doubtful_place_.clear();
  writer_.commit();
}

void VirtualTable::rollback() noexcept {
  connection_->places.settle(doubtful_place_, false);
  doubtful_place_.clear();
  writer_.rollback();
}

void VirtualTable::require_connected() {
  if (connect_error_) {
    const Reconnection reconnection = reconnect_tables(connection_->db);
    if (reconnection == Reconnection::on_retry) {
      throw SqliteError(SQLITE_SCHEMA, connect_error_->what());
    }
    throw connect_error_->followed_by(
        reconnection == Reconnection::next_statement
            ? " (once that is mended, run the statement again)"
            : concat(" (once that is mended, run SELECT * FROM ", quoted_name(name_),
                     " outside a transaction, or open the database again)"));
  }
  if (!declaration_checked_ && !is_declared_alike()) {
    fail(
        Fault::damaged, path_,
        ": its layout has changed since a connection that shares this one's cache opened it; close "
        "them all");
  }
  declaration_checked_ = true;
}

void VirtualTable::require_opened() {
  if (!snapshot_) {
    adopt(open_table(format_, path_, options_));
  }
}

std::shared_ptr<Snapshot> VirtualTable::current(std::shared_ptr<void>& lease) {
  require_connected();
  require_opened();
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
  // A pattern takes in new files, whose fields may be wider.
  const auto alike = [loosely = is_pattern(path_)](const Column& a, const Column& b) {
    return loosely ? a.name == b.name && a.type == b.type && a.hidden == b.hidden : a == b;
  };
  const std::vector<Column>& found = table->schema().columns;
  if (!std::equal(found.begin(), found.end(), columns_.begin(), columns_.end(), alike)) {
    fail(Fault::damaged, path_, ": its layout has changed since the table was opened; drop ", name_,
         " and create it again, or open the database again");
  }
  snapshot_ = std::make_shared<Snapshot>(std::move(table));
}

}  // namespace legacy::ext
