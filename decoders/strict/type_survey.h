#pragma once

#include <vector>

#include "decoders/strict/strict_type.h"

namespace legacy {

// What a column's table says of it. The width counts digits, sign and point, and is 0 if unknown.
struct DeclaredType {
  ColumnKind kind = ColumnKind::any;
  uint32_t width = 0;
  uint32_t decimals = 0;
  bool takes_digits = false;
};

// Finds the type that holds all of a column's values: the declared one, or else the next that does.
class TypeSurvey {
 public:
  // The last value that made the type wider than the user would expect.
  struct Misfit {
    uint64_t row = 0;
    std::string text;
  };

  explicit TypeSurvey(DeclaredType declared);

  void see(Value value, uint64_t row);
  // Its kind is `any` until a column of no kind has had a value.
  const StrictType& type() const { return type_; }
  // Likewise, but text for such a column.
  StrictType settled_type() const;
  const std::optional<Misfit>& misfit() const { return misfit_; }
  // The first row with a decimal that came as a real, and so may have lost digits; else 0.
  uint64_t rounded_row() const { return rounded_row_; }

 private:
  bool holds(ColumnKind kind, Value value, uint64_t row);
  StrictType decimal_type() const;

  DeclaredType declared_;
  std::vector<ColumnKind> kinds_;  // those that hold all so far, the best first
  uint32_t whole_ = 0;
  uint32_t places_ = 0;
  StrictType type_;
  std::optional<Misfit> misfit_;
  bool has_had_text_ = false;
  uint64_t rounded_row_ = 0;
  std::string scratch_;
};

}  // namespace legacy
