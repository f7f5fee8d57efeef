#include "decoders/formats/csv/records.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/base/limits.h"
#include "decoders/text/utf8.h"

namespace legacy::csv {

std::string_view Record::field(size_t index) const {
  const size_t first = index > 0 && index < size() ? fields_[index - 1].end : 0;
  return std::string_view(text_).substr(first, index < size() ? fields_[index].end - first : 0);
}

size_t Record::filled() const {
  size_t count = 0;
  for (size_t index = 0; index < size(); ++index) {
    count += trimmed(field(index)).empty() ? 0 : 1;
  }
  return count;
}

size_t Record::extent() const {
  size_t count = size();
  while (count > 0 && trimmed(field(count - 1)).empty()) {
    --count;
  }
  return count;
}

int RecordReader::peek() {
  constexpr uint64_t kBytesAhead = 1 << 14;
  constexpr int kEndMarkOfDos = 0x1A;
  if (ahead_.size() < unit_bytes()) {
    may_stop();
    ahead_ = file_.up_to(position_.offset, kBytesAhead);
    if (ahead_.empty()) {
      return kEnd;
    }
    if (ahead_.size() < unit_bytes()) {
      fail(Fault::damaged, "line ", position_.line, ": the file ends inside a character");
    }
  }
  const int unit = units_ == Units::bytes      ? ahead_.u8(0)
                   : units_ == Units::utf16_le ? ahead_.le<uint16_t>(0)
                                               : ahead_.be<uint16_t>(0);
  return unit == kEndMarkOfDos && position_.offset + unit_bytes() == file_.size() ? kEnd : unit;
}

void RecordReader::skip() {
  ahead_ = ahead_.from(unit_bytes());
  position_.offset += unit_bytes();
}

bool RecordReader::take(int unit) {
  const bool is_next = peek() == unit;
  if (is_next) {
    skip();
  }
  return is_next;
}

bool RecordReader::take_line_break() {
  const bool has_return = take('\r');
  const bool has_break = take('\n') || has_return;
  position_.line += has_break ? 1 : 0;
  return has_break;
}

// Takes the next unit, and the other half of its character.
void RecordReader::keep(int unit, std::string& out) {
  if (unit == 0) {
    file_.verify();
    fail(Fault::damaged, "line ", position_.line, " holds a NUL, so the file is not text");
  }
  if (out.size() >= kMaxValueBytes) {
    fail(Fault::too_big, "line ", position_.line, ": the row has over ", kMaxValueBytes >> 20,
         " MiB; a quote above it may be open");
  }
  skip();
  if (units_ == Units::bytes) {
    out += static_cast<char>(unit);
    return;
  }
  if (const int low = peek(); unit >> 10 == 0x36 && low >> 10 == 0x37) {
    unit = 0x10000 + ((unit & 0x3FF) << 10) + (low & 0x3FF);
    skip();
  }
  append_utf8(out, unit >> 11 == 0x1B ? kReplacement : static_cast<char32_t>(unit));
}

void RecordReader::read_quoted(std::string& out) {
  const uint64_t line = position_.line;
  while (!take('"') || peek() == '"') {
    const int unit = peek();
    if (unit == kEnd) {
      fail(Fault::damaged, "line ", line, ": a quote is opened, and never closed");
    }
    keep(unit, out);
    position_.line += unit == '\n' || (unit == '\r' && peek() != '\n') ? 1 : 0;
  }
  while (!ends_field(peek())) {
    if (!take(' ')) {
      fail(Fault::damaged, "line ", line,
           ": a quote is left open, or one inside the value is not doubled",
           position_.line != line
               ? concat("; text follows the next quote, in line ", position_.line)
               : "");
    }
  }
}

// True if it was in quotes.
bool RecordReader::read_field(std::string& out) {
  const size_t first = out.size();
  while (peek() == ' ' && delimiter_ != ' ') {
    keep(' ', out);
  }
  if (take('"')) {
    out.resize(first);
    read_quoted(out);
    return true;
  }
  for (int unit = peek(); !ends_field(unit); unit = peek()) {
    keep(unit, out);
  }
  return false;
}

bool RecordReader::next(Record& record) {
  record.start = position_;
  record.text_.clear();
  record.fields_.clear();
  if (peek() == kEnd) {
    return false;
  }
  do {
    if (record.size() > kMaxColumns) {
      fail(Fault::too_big, "line ", position_.line, " has over ", kMaxColumns, " fields");
    }
    const bool is_quoted = read_field(record.text_);
    record.fields_.push_back({record.text_.size(), is_quoted});
  } while (!take_line_break() && take(static_cast<uint8_t>(delimiter_)));
  return true;
}

Position RecordReader::skip_to_line(uint64_t line) {
  while (position_.line < line && peek() != kEnd) {
    if (!take_line_break()) {
      skip();
    }
  }
  return position_;
}

bool RecordReader::next_filled(Record& record) {
  while (next(record)) {
    if (record.extent() > 0) {
      return true;
    }
  }
  return false;
}

}  // namespace legacy::csv
