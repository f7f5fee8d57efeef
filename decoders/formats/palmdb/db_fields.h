#pragma once

#include <array>
#include <string>
#include <vector>

#include "decoders/base/kinds.h"

// What reading and writing share of DB, also called Pilot-DB.
namespace legacy::palmdb {

enum class Type : uint16_t {
  string,
  boolean,
  integer,
  date,
  time,
  note,
  list,
  link,
  real,
  calculated,
  linked
};
enum Chunk : uint16_t {
  kNames = 0,
  kFieldTypes = 1,
  kFieldData = 2,
  kListView = 64,
  kViewOptions = 65
};

inline constexpr std::array<std::pair<std::string_view, ColumnKind>, 11> kTypeNames = {{
    {"string", ColumnKind::text},
    {"boolean", ColumnKind::boolean},
    {"integer", ColumnKind::integer},
    {"date", ColumnKind::date},
    {"time", ColumnKind::time},
    {"note", ColumnKind::text},
    {"list", ColumnKind::text},
    {"link", ColumnKind::text},
    {"float", ColumnKind::real},
    {"calculated", ColumnKind::any},
    {"linked", ColumnKind::text},
}};

// Takes one NUL-terminated string off the front.
inline ByteView take_string(ByteView& bytes) {
  const ByteView text = bytes.until('\0');
  bytes = bytes.from(std::min(text.size() + 1, bytes.size()));
  return text;
}

struct DbFields {
  struct Field {
    Type type;
    std::vector<std::string> choices;  // undecoded
    std::string name;
  };

  struct ColumnSource {
    size_t field;
    bool title;
  };

  // From the field's offset to the next field's, or to the end of the record.
  ByteView span_of(ByteView record, size_t field) const {
    const size_t table_bytes = fields.size() * 2;
    const size_t start = record.size() < table_bytes ? 0 : record.be<uint16_t>(field * 2);
    if (start < table_bytes || start > record.size()) {
      fail(Fault::damaged, "the field lies outside its record");
    }
    const size_t next =
        field + 1 < fields.size() ? record.be<uint16_t>(field * 2 + 2) : record.size();
    return next < start ? record.from(start) : record.from(start).head(next - start);
  }

  std::vector<Field> fields;
  std::vector<ColumnSource> sources;  // one for each column
};

}  // namespace legacy::palmdb
