#pragma once

#include <string>
#include <vector>

#include "decoders/formats/dbf/write/dialect.h"
#include "decoders/text/text_encoder.h"

// The fields of an exported table.
namespace legacy::dbf {

// Sees all of one column's values, and then chooses a field that keeps each. If the column comes
// from a table, it is a field like the one that it has there, unless a value would not fit.
class FieldChoice {
 public:
  explicit FieldChoice(Column source) : source_(std::move(source)) {}

  void note(Value value, TextEncoder& encoder);
  FieldSpec choose(const Dialect& dialect) const;

 private:
  void note_digits(std::string_view digits);
  FieldSpec field(const Dialect& dialect, char type, size_t width = 0, size_t decimals = 0) const;
  std::optional<FieldSpec> like_source(const Dialect& dialect) const;
  std::optional<FieldSpec> number_like_source(const Dialect& dialect) const;
  FieldSpec by_values(const Dialect& dialect) const;

  Column source_;
  bool nulls_ = false;
  bool numbers_ = false;
  bool reals_ = false;
  bool texts_ = false;
  bool blobs_ = false;
  // These speak of the values of their own kind only.
  bool all_dates_ = true;
  bool all_timestamps_ = true;
  bool whole_seconds_ = true;
  bool all_digits_ = true;  // as numbers=text gives them
  bool all_truths_ = true;
  bool all_int32_ = true;
  bool exact_in_double_ = true;
  size_t text_bytes_ = 1;    // numbers too, written as text
  size_t whole_digits_ = 1;  // with the sign
  size_t decimals_ = 0;      // without zeros at the end
  std::string buffer_;
};

// Names that the dialect and the encoding can hold, and that differ. If it `adapts`, a Latin letter
// loses only its accent, and an underscore at the end stays.
std::vector<std::string> field_names_for(const std::vector<Column>& columns, const Dialect& dialect,
                                         TextEncoder& encoder, bool adapts);

}  // namespace legacy::dbf
