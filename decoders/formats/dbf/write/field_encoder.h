#pragma once

#include <string>

#include "decoders/base/value.h"
#include "decoders/formats/dbf/read/header.h"
#include "decoders/formats/dbf/read/memo.h"
#include "decoders/text/text_encoder.h"

namespace legacy::dbf {

// Turns SQL values into a field's bytes. What would not read back the same is a Fault::constraint
// that says why; the caller names the column and the value. `record` starts kBlockLead early.
class FieldEncoder {
 public:
  explicit FieldEncoder(const Encoding& encoding) : text_(encoding) {}

  // False for binary numbers whose blank reads as 0, unless the field has a null flag.
  static bool can_be_null(const Field& field);
  static void store_null(const Field& field, std::string& record);
  // For a value that is not NULL and a field that is no memo.
  void store(const Field& field, Value value, std::string& record);
  static void store_pointer(const Field& field, std::string_view pointer, std::string& record);

  std::string memo_content(const Field& field, Value value, MemoKind kind);

 private:
  const std::string& encoded_text(Value value);
  const std::string& encoded_bytes(Value value);

  TextEncoder text_;
  std::string buffer_;
};

// A value as a message shows it.
std::string describe(Value value);

}  // namespace legacy::dbf
