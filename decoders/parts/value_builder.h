#pragma once

#include <array>
#include <optional>
#include <string>

#include "decoders/base/dates.h"
#include "decoders/base/numbers.h"
#include "decoders/base/value.h"
#include "decoders/contract/options.h"
#include "decoders/text/text_decoder.h"

namespace legacy {

// A value as a message shows it.
std::string describe(Value value);

// The value rules that all formats share. It owns the memory of the last value that it made, and
// reuses it for the next.
class ValueBuilder {
 public:
  ValueBuilder(const Encoding& encoding, const Options& options);

  Value text(ByteView stored);
  // A copy, so that it can be verified before it is handed on.
  Value blob(ByteView stored) { return Value::of_blob(ByteView(kept_.assign(stored.chars()))); }
  // Text, or a blob if it holds a NUL.
  Value memo(ByteView stored);
  // The trimmed text of a value that is not `expected`, as in "a date"; an error if strict.
  Value unparsed(ByteView stored, const char* expected);

  // Decimal digits as a number of the column's type, or as text under numbers=text.
  Value decimal(ByteView stored, bool real);
  // `scaled` / 10^decimals, likewise.
  Value scaled(int64_t scaled, int decimals);

  // These take any number; one that is no date or time counts as unparsed.
  Value day(int64_t day);
  Value time(int64_t millis);
  Value timestamp(int64_t day, int64_t millis);
  // Milliseconds from the start of the day before 0001-01-01, as Borland's products count.
  Value borland_timestamp(double millis);
  Value date(Date valid_date) { return finish(write_date(moment_.data(), valid_date)); }

  Value keep(std::string utf8);

  // Makes legacy_check warn of a value.
  void doubt(const char* message) const;
  // NULL for a value that its format's rules call unset although it is not blank; an error if
  // strict.
  Value impossible(const char* expected) const;
  // NULL for a value that cannot be read, if salvaging; otherwise throws the error.
  Value lost(const Error& error) const;
  // A value from a blob file, as a memo if `is_text`. `read()` gives its bytes, or nothing for
  // NULL.
  template <class Read>
  Value stored_apart(bool is_text, Read read) {
    std::optional<ByteView> content;
    try {
      content = read();
    } catch (const Error& error) {
      return lost(error);
    }
    return !content ? Value() : is_text ? memo(*content) : blob(*content);
  }

 private:
  Value finish(char* end) {
    *end = '\0';
    return Value::of_c_string({moment_.data(), static_cast<size_t>(end - moment_.data())});
  }

  TextDecoder decoder_;
  bool strict_;
  bool audit_;
  bool salvage_;
  bool numbers_as_text_;
  std::array<char, 24> moment_{};
  std::string kept_;
};

}  // namespace legacy
