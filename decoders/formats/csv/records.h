#pragma once

#include <string>
#include <vector>

#include "decoders/streams/reader.h"

// Splits text into records and fields. It needs no code page, since none has a delimiter, a quote
// or a line break inside another character.
namespace legacy::csv {

enum class Units : uint8_t { bytes, utf16_le, utf16_be };

struct Position {
  uint64_t offset = 0;
  uint64_t line = 1;
};

inline constexpr char kNoDelimiter = '\n';

// UTF-16 has become UTF-8; other text is as stored.
class Record {
 public:
  size_t size() const { return fields_.size(); }
  // Empty past the last.
  std::string_view field(size_t index) const;
  bool is_quoted(size_t index) const { return index < size() && fields_[index].is_quoted; }
  // How many fields hold more than spaces, and how many there are up to the last of those.
  size_t filled() const;
  size_t extent() const;

  Position start;

 private:
  friend class RecordReader;

  struct Field {
    size_t end = 0;
    bool is_quoted = false;
  };

  std::string text_;
  std::vector<Field> fields_;
};

class RecordReader {
 public:
  // The reader must outlive it, and serve nothing else meanwhile.
  RecordReader(Reader& file, Units units, char delimiter, Position start)
      : file_(file), units_(units), delimiter_(delimiter), position_(start) {}

  // False at the end. Throws, with the line, for a quote that is not closed.
  bool next(Record& record);
  // Likewise, but it passes over those that hold nothing.
  bool next_filled(Record& record);
  // Whatever quotes the lines before it have.
  Position skip_to_line(uint64_t line);
  Position position() const { return position_; }

 private:
  static constexpr int kEnd = -1;

  int peek();
  void skip();
  bool take(int unit);
  bool take_line_break();
  void keep(int unit, std::string& out);
  void read_quoted(std::string& out);
  bool read_field(std::string& out);
  bool ends_field(int unit) const {
    return unit == kEnd || unit == '\n' || unit == '\r' || unit == static_cast<uint8_t>(delimiter_);
  }
  size_t unit_bytes() const { return units_ == Units::bytes ? 1 : 2; }

  Reader& file_;
  Units units_;
  char delimiter_;
  Position position_;
  ByteView ahead_;
};

}  // namespace legacy::csv
