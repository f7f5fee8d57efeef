#pragma once

#include <string>
#include <vector>

#include "decoders/parts/record_area.h"
#include "decoders/text/encoding.h"

namespace legacy::dbisam {

enum class Form : uint8_t {
  text,
  date,
  memo,
  blob,
  boolean,
  int16,
  uint16,
  int32,
  int64,
  real,
  bcd,
  bytes,
  time,
  timestamp
};

struct Field {
  std::string stored_name;
  std::string type_name;
  Form form = Form::bytes;
  uint32_t offset = 0;  // of the value; its flag is the byte before
  uint32_t size = 0;
  uint32_t declared_length = 0;
  bool has_flag = true;  // false only for a format 3 AutoInc, which lies in the row's header

  bool is_null(ByteView row) const { return has_flag && row.u8(offset - 1) == 0; }
  bool is_blob() const { return form == Form::memo || form == Form::blob; }
  ByteView in(ByteView row) const { return row.sub(offset, size); }
};

struct Header {
  int format = 4;
  RecordArea rows;
  uint32_t count = 0;  // deleted rows included
  uint32_t blob_block_bytes = 0;
  uint32_t locale = 0;
  std::string modified;
  std::string password_check;  // empty unless the table is encrypted
  std::vector<Field> fields;

  static constexpr uint32_t kClearBytes = 512;

  uint32_t row_header_bytes() const { return format == 4 ? 25 : 9; }
  bool has_blobs() const;
};

// Throws an error that says why if the file is no DBISAM table that can be read. An encrypted one
// has no fields, unless `file` gives it decrypted.
Header read_header(Reader& file, bool is_decrypted = false);
bool looks_like_dbisam(Reader& file);
// For Format::resembles.
bool starts_like_dbisam(const std::string& path, Reader& file);

// The ANSI code page of a Windows locale; null for none or an unknown one.
const Encoding* encoding_of_locale(uint32_t locale);

}  // namespace legacy::dbisam
