#pragma once

#include <map>
#include <optional>
#include <string>

#include "decoders/contract/options.h"

namespace legacy::ext {

// What a table's relative paths came to mean.
struct Place {
  std::string path;
  std::string base_folder;
  OptionValues given;

  bool operator==(const Place&) const = default;
};

// SQLite connects a table anew after any ALTER or VACUUM, when the working directory may be
// another. So a connection remembers where each of its tables is.
class Places {
 public:
  // Null if the table is new to this connection. Throws if its place is in doubt.
  const Place* find(const std::string& table) const;
  bool would_displace(const std::string& table, const Place& place) const;
  // A transaction may drop a table and create its like elsewhere. Which of the two exists is then
  // in doubt until the transaction ends, with `settle`.
  void remember(const std::string& table, Place place, bool in_transaction);
  void settle(const std::string& table, bool committed) noexcept;

 private:
  struct Entry {
    Place place;
    std::optional<Place> displaced;
  };

  std::map<std::string, Entry> entries_;
};

}  // namespace legacy::ext
