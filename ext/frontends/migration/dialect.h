#pragma once

#include <span>
#include <string>

#include "ext/frontends/migration/names.h"
#include "ext/frontends/migration/plan.h"

namespace frontend {

// What differs between the databases that an application is migrated to.
class Dialect {
 public:
  struct Traits {
    std::string_view name;
    NameRules names;
    bool needs_exact_types = false;       // since it has none that holds any value of a kind
    bool rounds_decimals = false;         // to a double
    bool takes_any_value = false;         // whatever its column's type
    std::string_view unchecked_relation;  // what it calls one that old rows may break
  };

  virtual ~Dialect() = default;
  virtual const Traits& traits() const = 0;

  // For planning. These two throw a SourceError for a table that it cannot hold. It sees the rows
  // only if the first returns true.
  virtual bool looks_at(const Heading& /*heading*/) const { return false; }
  virtual void look_at(const Heading& /*heading*/, std::span<const Cell> /*row*/,
                       int64_t /*record*/) const {}
  // Empty, or why the column's values have to be text.
  virtual std::string why_text(const PlannedColumn& /*column*/) const { return {}; }
  // Adjusts the types to its limits. `in_keys` tells which columns are to be indexed.
  virtual void fit(PlannedTable& /*table*/, const std::vector<bool>& /*in_keys*/,
                   Plan& /*plan*/) const {}
  // Each is empty if it can be declared.
  virtual std::string why_no_index(const PlannedTable& /*table*/,
                                   const std::vector<size_t>& /*columns*/) const {
    return {};
  }
  virtual std::string why_no_counter(const PlannedTable& table, size_t column) const = 0;

  // For writing.
  virtual std::string quoted(std::string_view name) const;
  virtual std::string text_literal(std::string_view text) const;
  virtual std::string type_of(const PlannedColumn& column, bool is_exact) const = 0;
  virtual std::string default_of(const PlannedColumn& column) const = 0;
  // The column's DigestSum in SQL.
  virtual std::string checksum_of(const PlannedColumn& column) const = 0;
  // The bytes by which a real counts in that.
  virtual std::string bytes_of_real(double number) const;
};

}  // namespace frontend
