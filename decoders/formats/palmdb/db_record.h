#pragma once

#include "decoders/base/value.h"
#include "decoders/formats/palmdb/db_fields.h"
#include "decoders/text/text_encoder.h"

namespace legacy::palmdb {

// A record of DB, taken apart so that some fields can change while the others keep their bytes.
// What the format cannot hold is a Fault::constraint that says why; the caller names the column and
// the value.
class DbRecord {
 public:
  // An empty `stored` gives a new record. The fields and the encoder must outlive it.
  DbRecord(const DbFields& fields, ByteView stored, TextEncoder& encoder);

  void set(DbFields::ColumnSource column, Value value);
  std::string bytes() const;

 private:
  struct Part {
    std::string bytes;  // of a note, its title
    std::string body;
  };

  void take_apart(ByteView stored);
  std::string text_for(Value value, size_t most_bytes) const;
  std::string bytes_for(const DbFields::Field& field, Value value) const;
  void set_note(Part& note, Value value) const;

  const DbFields& fields_;
  TextEncoder& encoder_;
  std::vector<Part> parts_;
};

}  // namespace legacy::palmdb
