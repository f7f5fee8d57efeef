#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

#include "decoders/base/bytes.h"

namespace legacy {

// One cell. Text and blobs are borrowed: they last until the next call on whatever made them.
// Their address is never null, which SQLite would take for NULL. Sixteen bytes, so that it travels
// in two registers.
class Value {
 public:
  enum class Kind : uint8_t { null, integer, real, text, blob };

  Value() = default;
  static Value of_integer(int64_t number) { return {Kind::integer, static_cast<uint64_t>(number)}; }
  static Value of_finite(double number) { return {Kind::real, std::bit_cast<uint64_t>(number)}; }
  static Value of_real(double number) { return std::isnan(number) ? Value() : of_finite(number); }
  static Value of_text(std::string_view utf8) { return {Kind::text, utf8, 0}; }
  // Text that holds no NUL and is followed by one, which SQLite can take over more cheaply.
  static Value of_c_string(std::string_view utf8) { return {Kind::text, utf8, kCString}; }
  static Value of_blob(ByteView bytes) { return {Kind::blob, bytes.chars(), 0}; }

  Kind kind() const { return static_cast<Kind>(shape_ & 0xFF); }
  bool is_null() const { return kind() == Kind::null; }
  bool is_number() const { return kind() == Kind::integer || kind() == Kind::real; }
  bool is_text() const { return kind() == Kind::text; }
  bool is_c_string() const { return (shape_ & kCString) != 0; }

  int64_t integer() const { return static_cast<int64_t>(payload_); }
  double real() const { return std::bit_cast<double>(payload_); }
  double number() const { return kind() == Kind::real ? real() : static_cast<double>(integer()); }
  std::string_view bytes() const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the payload of text and blobs is their address
    return {reinterpret_cast<const char*>(static_cast<uintptr_t>(payload_)),
            static_cast<size_t>(shape_ >> kSizeShift)};
  }

  // Same kind and same content.
  bool operator==(const Value& other) const {
    if (kind() != other.kind()) {
      return false;
    }
    return kind() >= Kind::text ? bytes() == other.bytes() : payload_ == other.payload_;
  }

 private:
  static constexpr uint64_t kCString = 0x100;
  static constexpr int kSizeShift = 16;

  Value(Kind kind, uint64_t payload) : payload_(payload), shape_(static_cast<uint64_t>(kind)) {}
  Value(Kind kind, std::string_view bytes, uint64_t flags)
      : payload_(reinterpret_cast<uintptr_t>(bytes.data() != nullptr ? bytes.data() : "")),
        shape_(static_cast<uint64_t>(kind) | flags | uint64_t{bytes.size()} << kSizeShift) {}

  uint64_t payload_ = 0;
  uint64_t shape_ = 0;
};

// A Value together with a copy of its bytes.
class OwnedValue {
 public:
  OwnedValue() = default;
  explicit OwnedValue(Value value) : value_(value) {
    if (value.kind() >= Value::Kind::text) {
      bytes_ = value.bytes();
    }
  }

  Value get() const {
    switch (value_.kind()) {
      case Value::Kind::text:
        return Value::of_text(bytes_);
      case Value::Kind::blob:
        return Value::of_blob(ByteView(bytes_));
      default:
        return value_;
    }
  }

 private:
  Value value_;
  std::string bytes_;
};

}  // namespace legacy
