#pragma once

#include <memory>
#include <optional>
#include <span>

#include "decoders/commits/unit_of_work.h"
#include "decoders/contract/alteration.h"
#include "decoders/contract/options.h"
#include "decoders/contract/table.h"

namespace legacy {

// Changes a table within one transaction. A value that the file cannot hold is a Fault::constraint,
// thrown before anything of that row is written.
class Writer {
 public:
  // One for each column, hidden ones too. Nothing: leave as it is.
  using Values = std::span<const std::optional<Value>>;

  Writer() = default;
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  virtual ~Writer() = default;

  virtual UnitOfWork& transaction() = 0;
  // The table with the changes so far.
  virtual std::shared_ptr<Table> table() = 0;

  // Returns the new record's number.
  virtual uint64_t insert(Values values) = 0;
  virtual void update(uint64_t record, Values values) = 0;
  virtual void erase(uint64_t record) = 0;
  // Takes back the table that Format::begin_new_table made, but no other change.
  virtual void uncreate() noexcept {}

  // Drops deleted records and returns how many. It must be the transaction's only change.
  virtual uint64_t pack() {
    fail(Fault::usage,
         "legacy_pack is for dbf tables and Palm DB files; this format needs no packing");
  }
  // Rebuilds the table's own indexes and returns how many. Likewise.
  virtual uint64_t reindex() {
    fail(Fault::usage, "legacy_reindex is for dbf tables; this format has no indexes");
  }
  // Changes the layout, and returns the number of columns. Likewise; `table` is then out of date.
  virtual uint64_t alter(std::span<const Alteration> /*changes*/) {
    fail(Fault::usage, "legacy_alter is for dbf and fdb tables");
  }
};

// For an export: whatever else was not given is chosen so that the file holds the values.
inline constexpr Option kAdapt{"adapt"};

// Writes rows as a new file whose fields are chosen to hold them.
class Exporter {
 public:
  Exporter() = default;
  Exporter(const Exporter&) = delete;
  Exporter& operator=(const Exporter&) = delete;
  virtual ~Exporter() = default;

  virtual void add(std::span<const Value> row) = 0;
  // Creates the file and returns the number of rows.
  virtual uint64_t finish() = 0;
};

}  // namespace legacy
