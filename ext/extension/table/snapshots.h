#pragma once

#include <chrono>
#include <memory>

#include "ext/extension/query/snapshot.h"
#include "ext/extension/table/declaration.h"

namespace legacy::ext {

// Keeps a table's snapshot up with its files.
class Snapshots {
 public:
  Snapshots(const Origin& origin, Declaration& declaration)
      : origin_(origin), declaration_(declaration) {}

  // Returns the columns to declare. If `may_salvage`, those of a damaged file will do: the table
  // then needs no stand-in, and works as soon as the file is sound.
  std::vector<Column> open(bool may_salvage);

  // The files as they are now. `lease` is set to what holds off commits while they are read.
  std::shared_ptr<Snapshot> current(std::shared_ptr<void>& lease);
  // Likewise, with one look at the files for each statement. Call `end_planning` after using it.
  Snapshot& for_planning();
  void end_planning() { last_planned_ = Clock::now(); }
  // Throws unless the table has the columns that were declared.
  void adopt(std::shared_ptr<Table> table);

 private:
  using Clock = std::chrono::steady_clock;

  std::shared_ptr<Table> open_anew() const;
  void require_opened();
  void refresh(std::shared_ptr<void>& lease);

  const Origin& origin_;
  Declaration& declaration_;
  std::shared_ptr<Snapshot> snapshot_;  // null until the file has opened
  Clock::time_point trusted_until_;
  Clock::time_point last_planned_;
};

}  // namespace legacy::ext
