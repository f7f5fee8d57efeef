#pragma once

#include <set>
#include <string>

#include "ext/frontends/rows/database.h"

namespace frontend {

// Hears what the statements of a connection do, as they are prepared. It must outlive that.
class Watch {
 public:
  void start(const Database& database);

  // No statement may drop or alter these tables of main.
  std::set<std::string, std::less<>> guarded;
  // The tables and views that statements read, also through views.
  std::set<std::string> read;

 private:
  static int hear(void* hearer, int action, const char* first, const char* second,
                  const char* schema, const char* view) noexcept;
};

}  // namespace frontend
