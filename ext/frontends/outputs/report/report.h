#pragma once

#include <string>
#include <vector>

#include "ext/frontends/migration/dialect.h"
#include "ext/frontends/support/notes.h"

namespace frontend {

// What became of everything in a conversion.
struct Account {
  struct File {
    std::string path;
    std::string role;
    std::string table;
    std::string message;
  };
  struct Table {
    std::string name;
    std::string path;
    std::string fate;  // empty if it was written
    std::string new_name;
    uint64_t rows = 0;
  };

  std::string target;
  std::vector<File> files;
  std::vector<Table> tables;
  std::vector<Notes::Note> notes;
  // Both are null unless the target is a database.
  const Plan* plan = nullptr;
  const Dialect* dialect = nullptr;
};

// One page of HTML, which needs nothing else and runs nothing.
std::string report_of(const Account& account);

}  // namespace frontend
