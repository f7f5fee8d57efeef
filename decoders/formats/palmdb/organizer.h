#pragma once

#include <span>

#include "decoders/formats/palmdb/application.h"

namespace legacy::palmdb {

// What the built-in applications share. Their records can only be read from the start, so each has
// one function that reads a whole record and offers every value by its column's name.
class RecordReading {
 public:
  RecordReading(ByteView record, std::string_view wanted, ValueBuilder& values)
      : record_(record), wanted_(wanted), values_(values) {}

  uint8_t take_byte() { return take(1).u8(0); }
  uint16_t take_word() { return take(2).be<uint16_t>(0); }
  uint32_t take_long() { return take(4).be<uint32_t>(0); }
  ByteView take(size_t count);
  // Up to a NUL.
  ByteView take_text();
  size_t bytes_left() const { return record_.size() - std::min(at_, record_.size()); }

  // Empty text is NULL.
  void text(std::string_view column, ByteView stored);
  void words(std::string_view column, std::string_view utf8);
  void integer(std::string_view column, int64_t number);
  // The name of that number, or else its digits.
  void code(std::string_view column, size_t number, std::span<const std::string_view> names);
  void date(std::string_view column, uint16_t packed);
  void time(std::string_view column, uint16_t hour_and_minute);
  // `make(values)` is called only if that column is the one wanted.
  template <class Make>
  void offer(std::string_view column, Make make) {
    if (column == wanted_) {
      result_ = make(values_);
    }
  }

  const std::optional<Value>& result() const { return result_; }

 private:
  ByteView record_;
  size_t at_ = 0;
  std::string_view wanted_;
  ValueBuilder& values_;
  std::optional<Value> result_;
};

inline constexpr uint16_t kNoDate = 0xFFFF;
// It may be a day that does not exist.
Date unpacked(uint16_t packed);
// As YYYY-MM-DD, even so.
std::string packed_date_text(uint16_t packed);

// `columns` has names between spaces, each with its kind after a colon unless it is text. All get
// the columns `category` and `private` after those. `custom_labels` is where the app-info has the
// user's names for the columns custom1 and so on.
std::unique_ptr<Application> open_organizer(const OpenedFile& file, std::string_view columns,
                                            void (*read)(RecordReading&), size_t custom_labels = 0);

}  // namespace legacy::palmdb
