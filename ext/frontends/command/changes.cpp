#include "ext/frontends/command/changes.h"

#include <algorithm>
#include <utility>

#include "ext/frontends/support/text.h"

namespace frontend {

ChangeLog::ChangeLog(Database& database, Notes& notes) : database_(database), notes_(notes) {
  sqlite3_set_authorizer(database_.get(), hear, this);
}

ChangeLog::~ChangeLog() { sqlite3_set_authorizer(database_.get(), nullptr, nullptr); }

// A statement's own deed is the first that is heard; later ones are the extension's or SQLite's.
int ChangeLog::hear(void* log, int action, const char* first, const char* second,
                    const char* schema, const char* trigger) noexcept try {
  Deed& deed = static_cast<ChangeLog*>(log)->deed_;
  const bool changes_rows =
      action == SQLITE_INSERT || action == SQLITE_UPDATE || action == SQLITE_DELETE;
  const char* detail = changes_rows ? schema : second;
  // SQLite is heard to update its schema whenever a virtual table connects.
  if (deed.action == 0 && trigger == nullptr && first != nullptr &&
      (action != SQLITE_UPDATE || !std::string_view(first).starts_with("sqlite_")) &&
      (changes_rows || action == SQLITE_TRANSACTION || action == SQLITE_SAVEPOINT)) {
    deed = {action, first, detail != nullptr ? detail : ""};
  }
  return SQLITE_OK;
} catch (const std::exception&) {
  return SQLITE_DENY;
}

void ChangeLog::note_rows(const Deed& deed) {
  const auto rows = static_cast<uint64_t>(sqlite3_changes64(database_.get()));
  Query facts(database_, "SELECT legacy_unenforced(?)", {deed.detail + '.' + deed.subject});
  if (facts.step() && facts.row()[0].type != Cell::Type::null) {
    const char* verb = deed.action == SQLITE_INSERT   ? " inserted"
                       : deed.action == SQLITE_UPDATE ? " updated"
                                                      : " deleted";
    uncommitted_.push_back(
        {deed.subject, counted(rows, "row") + verb, rows > 0 ? facts.text(0) : ""});
  }
}

void ChangeLog::follow_savepoint(const Deed& deed) {
  const std::string name = lower_ascii(deed.detail);
  const auto found = std::find_if(savepoints_.rbegin(), savepoints_.rend(),
                                  [&](const auto& each) { return each.first == name; });
  if (deed.subject == "BEGIN") {
    savepoints_.emplace_back(name, uncommitted_.size());
  } else if (found != savepoints_.rend()) {
    const bool stays = deed.subject == "ROLLBACK";
    undo_from(stays ? found->second : uncommitted_.size());
    savepoints_.erase(found.base() - (stays ? 0 : 1), savepoints_.end());
  }
}

void ChangeLog::undo_from(size_t first) {
  for (size_t index = first; index < uncommitted_.size(); ++index) {
    notes_.tell(uncommitted_[index].table,
                uncommitted_[index].words + ", but that was rolled back");
  }
  uncommitted_.resize(std::min(first, uncommitted_.size()));
}

void ChangeLog::before_statement() {
  deed_ = {};
  earlier_changes_ = sqlite3_total_changes64(database_.get());
}

// OR FAIL keeps the rows that it has changed.
void ChangeLog::after_failure() {
  if (deed_.action != SQLITE_TRANSACTION && deed_.action != SQLITE_SAVEPOINT &&
      sqlite3_total_changes64(database_.get()) != earlier_changes_ &&
      sqlite3_changes64(database_.get()) > 0) {
    after_statement();
  }
}

void ChangeLog::after_statement() {
  const Deed deed = deed_;
  if (deed.action == SQLITE_SAVEPOINT) {
    follow_savepoint(deed);
  } else if (deed.action == SQLITE_TRANSACTION) {
    undo_from(deed.subject == "ROLLBACK" ? 0 : uncommitted_.size());
  } else if (deed.action != 0 && !deed.subject.starts_with("sqlite_")) {
    note_rows(deed);
  }
  if (sqlite3_get_autocommit(database_.get()) == 0) {
    return;
  }
  savepoints_.clear();
  for (const Change& change : std::exchange(uncommitted_, {})) {
    notes_.tell(change.table, change.words);
    if (change.unenforced == "unknown") {
      notes_.warn(change.table,
                  "its container cannot be read; any rules and triggers in that were not run");
    } else if (!change.unenforced.empty()) {
      notes_.warn(change.table,
                  "its container has " + change.unenforced + " for it, which were not run");
    }
  }
}

void ChangeLog::finish() { undo_from(0); }

}  // namespace frontend
