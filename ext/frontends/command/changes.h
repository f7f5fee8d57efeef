#pragma once

#include <string>
#include <vector>

#include "ext/frontends/rows/database.h"
#include "ext/frontends/support/notes.h"

namespace frontend {

// Tells the user what their SQL has changed in the old files.
class ChangeLog {
 public:
  ChangeLog(Database& database, Notes& notes);
  ChangeLog(const ChangeLog&) = delete;
  ChangeLog& operator=(const ChangeLog&) = delete;
  ~ChangeLog();

  // Call the first before each statement, and one of the others after it.
  void before_statement();
  void after_statement();
  void after_failure();
  // What was not committed by now never will be.
  void finish();

 private:
  // What a statement does, as SQLite's authorizer hears it.
  struct Deed {
    int action = 0;
    std::string subject;  // a table, or a word such as ROLLBACK
    std::string detail;   // its schema, or a savepoint
  };

  struct Change {
    std::string table;
    std::string words;
    std::string unenforced;
  };

  static int hear(void* log, int action, const char* first, const char* second, const char* schema,
                  const char* trigger) noexcept;
  void note_rows(const Deed& deed);
  void follow_savepoint(const Deed& deed);
  void undo_from(size_t first);

  Database& database_;
  Notes& notes_;
  Deed deed_;
  int64_t earlier_changes_ = 0;
  std::vector<Change> uncommitted_;
  std::vector<std::pair<std::string, size_t>> savepoints_;  // each with the changes before it
};

}  // namespace frontend
