#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "decoders/base/error.h"

namespace legacy {

static_assert(std::endian::native == std::endian::little, "big-endian hosts are not supported");

template <class Number>
Number byte_swapped(Number number) {
  auto* bytes = reinterpret_cast<uint8_t*>(&number);
  std::reverse(bytes, bytes + sizeof number);
  return number;
}

// Bytes that something else owns. Every offset from a file is followed through this class, which
// throws rather than read outside.
class ByteView {
 public:
  ByteView() = default;
  ByteView(const uint8_t* data, size_t size) : data_(data), size_(size) {}
  explicit ByteView(std::string_view text)
      : data_(reinterpret_cast<const uint8_t*>(text.data())), size_(text.size()) {}

  const uint8_t* data() const { return data_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const uint8_t* begin() const { return data_; }
  const uint8_t* end() const { return data_ + size_; }
  std::string_view chars() const { return {reinterpret_cast<const char*>(data_), size_}; }

  bool holds(uint64_t offset, uint64_t length) const {
    return offset <= size_ && length <= size_ - offset;
  }
  ByteView sub(uint64_t offset, uint64_t length) const {
    if (!holds(offset, length)) {
      overrun(offset, length, size_);
    }
    return {data_ + offset, static_cast<size_t>(length)};
  }
  ByteView from(uint64_t offset) const { return sub(offset, offset < size_ ? size_ - offset : 0); }
  // The first `length` bytes, or all of them if there are fewer.
  ByteView head(uint64_t length) const {
    return {data_, static_cast<size_t>(std::min<uint64_t>(length, size_))};
  }
  // The bytes before the first `mark`, or all of them if there is none.
  ByteView until(char mark) const { return head(chars().find(mark)); }

  uint8_t u8(uint64_t offset) const { return *sub(offset, 1).data_; }
  template <class Number>
  Number le(uint64_t offset) const {
    Number number;
    std::memcpy(&number, sub(offset, sizeof number).data_, sizeof number);
    return number;
  }
  template <class Number>
  Number be(uint64_t offset) const {
    return byte_swapped(le<Number>(offset));
  }

  // All the bytes, from one to eight, as a little-endian number.
  int64_t signed_le() const {
    uint64_t bits = 0;
    const size_t count = std::clamp<size_t>(size_, 1, sizeof bits);
    std::memcpy(&bits, sub(0, count).data_, count);
    return static_cast<int64_t>(bits << (64 - 8 * count)) >> (64 - 8 * count);
  }

  bool all(uint8_t byte) const {
    return std::all_of(begin(), end(), [byte](uint8_t each) { return each == byte; });
  }

  [[noreturn, gnu::cold, gnu::noinline]] static void overrun(uint64_t offset, uint64_t length,
                                                             uint64_t size) {
    fail(Fault::damaged, length, " bytes at offset ", offset, " lie past the end (", size, ")");
  }

 private:
  const uint8_t* data_ = nullptr;
  size_t size_ = 0;
};

inline constexpr size_t kCacheLine = 64;

// Has the processor fetch memory while other work goes on. A hint only: it may lie outside the
// view.
inline void prefetch(ByteView bytes, size_t offset) {
  const uintptr_t address = reinterpret_cast<uintptr_t>(bytes.data()) + offset;
  __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
  asm volatile("");  // or GCC may drop a loop that does nothing else
}

// Bytes under construction are kept in std::string; these store numbers in one.
template <class Number>
std::string le_bytes(Number number) {
  static_assert(std::is_arithmetic_v<Number>);
  return {reinterpret_cast<const char*>(&number), sizeof number};
}
template <class Number>
std::string be_bytes(Number number) {
  std::string bytes = le_bytes(number);
  std::reverse(bytes.begin(), bytes.end());
  return bytes;
}
inline void overwrite(std::string& target, size_t offset, std::string_view bytes) {
  ByteView(target).sub(offset, bytes.size());
  bytes.copy(target.data() + offset, bytes.size());
}
inline std::span<uint8_t> writable(std::string& bytes) {
  return {reinterpret_cast<uint8_t*>(bytes.data()), bytes.size()};
}

}  // namespace legacy
