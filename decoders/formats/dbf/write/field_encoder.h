#pragma once

#include <string>

#include "decoders/base/value.h"
#include "decoders/formats/dbf/read/header.h"
#include "decoders/formats/dbf/write/dialect.h"
#include "decoders/text/text_encoder.h"

namespace legacy::dbf {

// Turns SQL values into a field's bytes. What would not read back the same is a Fault::constraint
// that says why; the caller names the column and the value. `record` starts kBlockLead early.
class FieldEncoder {
 public:
  FieldEncoder(const Encoding& encoding, Style style) : text_(encoding), style_(style) {}

  // False for binary numbers whose blank reads as 0, unless the field has a null flag.
  static bool can_be_null(const Field& field);
  // True for NULL, and for the empty text of a CSV import in a field that holds no text.
  static bool is_blank(const Field& field, Value value);
  void store_null(const Field& field, std::string& record) const;
  // For a value that is not NULL and a field that is no memo.
  void store(const Field& field, Value value, std::string& record);
  static void store_pointer(const Field& field, std::string_view pointer, std::string& record);

  std::string memo_content(const Field& field, Value value, MemoKind kind);

  // True once it has encoded any text outside ASCII.
  bool has_met_foreign_text() const { return met_foreign_text_; }

 private:
  const std::string& encoded_text(Value value);
  const std::string& encoded_bytes(Value value);

  TextEncoder text_;
  Style style_;
  bool met_foreign_text_ = false;
  std::string buffer_;
};

}  // namespace legacy::dbf
