#include "ext/extension/table/table_writer.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/base/numbers.h"
#include "decoders/system/file.h"
#include "decoders/tree/location.h"
#include "ext/extension/host/sqlite_error.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {

// SQLite does not call its busy handler for a virtual table, so its timeout is honoured here.
template <class Attempt>
void TableWriter::waiting_while_busy(Attempt attempt) {
  constexpr int kPauseMillis = 5;
  std::optional<std::chrono::steady_clock::time_point> deadline;
  while (true) {
    try {
      return attempt();
    } catch (const Error& error) {
      if (error.fault() == Fault::busy && !deadline) {
        Statement timeout(origin_.connection().db, "PRAGMA busy_timeout");
        deadline = std::chrono::steady_clock::now() +
                   std::chrono::milliseconds(timeout.step() ? timeout.column(0).integer() : 0);
      }
      if (error.fault() != Fault::busy || std::chrono::steady_clock::now() >= deadline) {
        throw error.in_file(origin_.path());
      }
    }
    if (is_interrupted(origin_.connection().db)) {
      throw Interrupted();
    }
    sqlite3_sleep(kPauseMillis);
  }
}

void TableWriter::join_by_creation() {
  const bool makes_file = origin_.options().value(kColumns).has_value();
  Connection& connection = origin_.connection();
  for (TableWriter* earlier : std::vector(connection.new_tables)) {
    const bool replaced = equal_ignoring_case(earlier->origin_.name(), origin_.name()) &&
                          earlier->origin_.schema_name() == origin_.schema_name();
    if (replaced || earlier->was_uncreated()) {
      earlier->abandon();
    }
  }
  if (makes_file && origin_.format().begin_new_table != nullptr) {
    waiting_while_busy(
        [&] { writer_ = origin_.format().begin_new_table(origin_.path(), origin_.options()); });
  } else if (makes_file) {
    created_files_.reserve(3);
    for (std::string& path : naming_file(origin_.path(), [&] {
           return origin_.format().create(origin_.path(), origin_.options());
         })) {
      const FileStamp stamp = stamp_of(path).value_or(FileStamp());
      created_files_.push_back({std::move(path), stamp});
    }
  }
  if (sqlite3_get_autocommit(connection.db) == 0) {
    connection.new_tables.push_back(this);
    is_new_ = true;
  }
}

void TableWriter::begin() {
  if (writer_) {
    return;
  }
  declaration_.require_real();
  if (!origin_.options().writable()) {
    const bool possible =
        origin_.format().begin_writing != nullptr && !origin_.connection().read_only;
    throw Error(
        Fault::read_only, "the table is read-only",
        possible ? Remedy{"mode=rw", "; create it with mode=rw to change a single file"} : Remedy())
        .in_file(origin_.path());
  }
  require_no_trigger();
  std::unique_ptr<Writer> writer;
  waiting_while_busy(
      [&] { writer = origin_.format().begin_writing(origin_.path(), origin_.options()); });
  snapshots_.adopt(writer->table());
  if (newest_savepoint_ >= 0) {
    writer->transaction().savepoint(newest_savepoint_);
  }
  writer_ = std::move(writer);
}

// A stored trigger can only write to tables of its own database, and must spell out their names.
void TableWriter::require_no_trigger() const {
  if (host_guards_against_triggers() || origin_.schema_name() == "temp") {
    return;
  }
  const std::string name = lowered(origin_.name().substr(0, origin_.name().find_first_of("'\"`")));
  Statement triggers(origin_.connection().db,
                     concat("SELECT coalesce(sql, '') || '' FROM ",
                            quoted_name(origin_.schema_name()), ".sqlite_master"));
  while (triggers.step()) {
    const std::string sql = lowered(triggers.column(0).bytes());
    if (sql.find("trigger") != std::string::npos && sql.find("begin") != std::string::npos &&
        sql.find(name) != std::string::npos) {
      fail(Fault::usage, "unsafe use of virtual table ", origin_.name(),
           ": a trigger may name it, which SQLite before 3.40 does not guard against; create it in "
           "temp");
    }
  }
}

void TableWriter::prepare_to_read() {
  try {
    if (is_new_) {
      begin();
    }
  } catch (const Error&) {
    return;  // a statement that does write will meet the same error
  }
}

int64_t TableWriter::change(std::span<sqlite3_value* const> arguments) {
  begin();
  return naming_file(origin_.path(), [&] { return change_row(arguments); });
}

int64_t TableWriter::change_row(std::span<sqlite3_value* const> arguments) {
  const Value old_rowid = value_of(arguments[0]);
  if (arguments.size() == 1) {
    writer_->erase(static_cast<uint64_t>(old_rowid.integer() - 1));
    return 0;
  }
  const Value new_rowid = numeric_value_of(arguments[1]);
  if (!old_rowid.is_null() || !new_rowid.is_null()) {
    const int64_t only = old_rowid.is_null()
                             ? static_cast<int64_t>(writer_->table()->record_count()) + 1
                             : old_rowid.integer();
    if (exact_integer(new_rowid) != only) {
      fail(Fault::constraint, "the rowid is the record's number, ", only, ", and cannot be chosen");
    }
  }
  values_.clear();
  for (sqlite3_value* value :
       arguments.subspan(2, std::min(arguments.size() - 2, declaration_.columns().size()))) {
    const bool unchanged = !old_rowid.is_null() && sqlite3_value_nochange(value) != 0;
    values_.push_back(unchanged ? std::nullopt : std::optional(value_of(value)));
  }
  if (old_rowid.is_null()) {
    return static_cast<int64_t>(writer_->insert(values_)) + 1;
  }
  writer_->update(static_cast<uint64_t>(old_rowid.integer() - 1), values_);
  return 0;
}

uint64_t TableWriter::run_alone(std::string_view function,
                                const std::function<uint64_t(Writer&)>& task) {
  if (writer_ || sqlite3_get_autocommit(origin_.connection().db) == 0) {
    fail(Fault::usage, function, " cannot run inside a transaction");
  }
  try {
    begin();
    if (writer_->transaction().is_changed()) {
      writer_.reset();
      fail(Fault::usage, function, " cannot run inside a statement that writes to its file");
    }
    const uint64_t result = naming_file(origin_.path(), [&] { return task(*writer_); });
    sync();
    commit();
    return result;
  } catch (...) {
    rollback();
    throw;
  }
}

void TableWriter::savepoint(int number) {
  newest_savepoint_ = number;
  if (writer_) {
    writer_->transaction().savepoint(number);
  }
}

void TableWriter::release(int number) {
  newest_savepoint_ = std::min(newest_savepoint_, number - 1);
  if (writer_) {
    writer_->transaction().release(number);
  }
}

void TableWriter::rollback_to(int number) {
  newest_savepoint_ = std::min(newest_savepoint_, number);
  if (writer_) {
    naming_file(origin_.path(), [&] { writer_->transaction().rollback_to(number); });
  }
}

// A ROLLBACK TO that undoes a CREATE is not always passed on to the table that it removes.
bool TableWriter::was_uncreated() const {
  return !Statement(origin_.connection().db,
                    concat("SELECT 1 FROM ", quoted_name(origin_.schema_name()),
                           ".sqlite_master WHERE name = ", quoted_text(origin_.name())))
              .step();
}

void TableWriter::sync() {
  // All of them, since one that shares this table's file may be asked only after it is written.
  for (TableWriter* created : std::vector(origin_.connection().new_tables)) {
    if (created->was_uncreated()) {
      created->abandon();
    }
  }
  if (writer_) {
    waiting_while_busy([&] { writer_->transaction().sync(); });
  }
}

void TableWriter::commit() noexcept {
  if (writer_) {
    writer_->transaction().commit();
  }
  leave();
}

void TableWriter::rollback() noexcept {
  if (writer_) {
    writer_->transaction().rollback();
  }
  abandon();
}

// Removes the files that this table's CREATE made, unless someone has put something in them.
void TableWriter::abandon() noexcept {
  if (writer_) {
    writer_->uncreate();
  }
  writer_.reset();
  try {
    const bool untouched =
        std::all_of(created_files_.begin(), created_files_.end(), [](const CreatedFile& file) {
          const auto now = stamp_of(file.path);
          return now && now->id == file.stamp.id && now->size == file.stamp.size;
        });
    for (size_t index = 0; untouched && index < created_files_.size(); ++index) {
      remove_file(created_files_[index].path);
    }
  } catch (const std::exception&) {
    created_files_.clear();  // an empty table stays behind
  }
  leave();
}

// The file's transaction rolls back when the last table lets go of it.
void TableWriter::leave() noexcept {
  writer_.reset();
  created_files_.clear();
  newest_savepoint_ = -1;
  if (std::exchange(is_new_, false)) {
    std::erase(origin_.connection().new_tables, this);
  }
}

void TableWriter::require_droppable() const {
  if (writer_ && writer_->transaction().is_changed()) {
    throw SqliteError(SQLITE_LOCKED,
                      "the table has uncommitted changes; COMMIT or ROLLBACK before dropping it");
  }
}

}  // namespace legacy::ext
