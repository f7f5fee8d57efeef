#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ext/frontends/structure/application.h"

namespace frontend {

// What `describe` prints.
struct Description {
  struct Table {
    std::string path;
    std::string dialect;
    std::optional<int64_t> rows;
    std::vector<std::string> surprises;
  };

  std::string as_text() const;
  std::string as_json() const;

  Application application;
  std::vector<Table> tables;  // one for each of the application's that is chosen
};

}  // namespace frontend
