#pragma once

#include <new>

#include "decoders/base/numbers.h"
#include "decoders/contract/table.h"
#include "ext/extension/host/host.h"

// Between the decoders' values and SQLite's.
namespace legacy::ext {

// SQLite gets a copy of text and blobs: it keeps some across rows, as in max(), while the decoder's
// buffer is reused. Given length -1 it knows that a terminator follows, which saves it an
// allocation when the text is read.
[[gnu::always_inline]] inline void set_result(sqlite3_context* context, Value value) {
  const auto size = static_cast<int>(value.bytes().size());
  if (value.is_text()) {
    sqlite3_result_text(context, value.bytes().data(), value.is_c_string() ? -1 : size,
                        SQLITE_TRANSIENT);
  } else if (value.kind() == Value::Kind::integer) {
    sqlite3_result_int64(context, value.integer());
  } else if (value.kind() == Value::Kind::real) {
    sqlite3_result_double(context, value.real());
  } else if (value.kind() == Value::Kind::blob) {
    sqlite3_result_blob(context, value.bytes().data(), size, SQLITE_TRANSIENT);
  }
}

// Borrows the bytes of text and blobs.
inline Value value_of(sqlite3_value* value) {
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_INTEGER) {
    return Value::of_integer(sqlite3_value_int64(value));
  }
  if (type == SQLITE_FLOAT) {
    return Value::of_real(sqlite3_value_double(value));
  }
  if (type == SQLITE_NULL) {
    return {};
  }
  const void* data = type == SQLITE_TEXT ? sqlite3_value_text(value) : sqlite3_value_blob(value);
  const ByteView bytes(static_cast<const uint8_t*>(data),
                       static_cast<size_t>(sqlite3_value_bytes(value)));
  if (data == nullptr && (type == SQLITE_TEXT || !bytes.empty())) {
    throw std::bad_alloc();
  }
  return type == SQLITE_TEXT ? Value::of_text(bytes.chars()) : Value::of_blob(bytes);
}

// Text that reads as a number becomes that number. A real is rounded by the host, as it will be
// when SQLite compares. sqlite3_value_numeric_type is no use: it changes the argument, and on a
// copy it crashes SQLite 3.52 and 3.53.
inline Value numeric_value_of(sqlite3_value* value) {
  const Value given = value_of(value);
  const std::optional<Value> number = given.is_text() ? plain_number(given.bytes()) : std::nullopt;
  return number && number->kind() == Value::Kind::real ? Value::of_real(sqlite3_value_double(value))
                                                       : number.value_or(given);
}

// Text with a NUL is no number to older hosts, while newer ones read up to the NUL.
inline bool may_be_a_number(Value value) {
  return value.is_text() && value.bytes().find('\0') != std::string_view::npos;
}

inline const char* declared_type(ColumnType type) {
  constexpr const char* kNames[] = {"INTEGER", "REAL", "TEXT", "BLOB", ""};
  return kNames[static_cast<size_t>(type)];
}

}  // namespace legacy::ext
