#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/contract/table.h"

namespace legacy {

// What the cursor of a pattern needs from its table.
class PatternMembers {
 public:
  struct Member {
    std::string path;
    std::string shown_path;
    Range records;  // one, if it has an error
    std::optional<Error> error;
  };

  struct OpenMember {
    static constexpr size_t kAbsent = ~size_t{0};

    std::shared_ptr<Table> table;
    std::vector<size_t> columns;  // for each of the pattern's but _file, its own or kAbsent
  };

  virtual ~PatternMembers() = default;

  virtual std::span<const Member> members() const = 0;
  virtual std::shared_ptr<const OpenMember> open_member(size_t index,
                                                        std::shared_ptr<void>& lease) = 0;
};

std::unique_ptr<Cursor> pattern_cursor(PatternMembers& members);

}  // namespace legacy
