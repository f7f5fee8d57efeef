#pragma once

#include <optional>
#include <string>

#include "decoders/base/aligned_digits.h"
#include "decoders/base/padded.h"
#include "decoders/contract/fast_path.h"
#include "decoders/text/text_encoder.h"
#include "ext/extension/query/condition.h"

namespace legacy::ext {

// Applies a condition to batches of rows. Where the column's storage is known, the condition's
// value is put in that form once and the rows' own bytes are tested; other cells are decoded.
class Sieve {
 public:
  // For a new condition. With `decode_all`, no cell is judged by its bytes.
  void reset(bool decode_all) {
    prepared_ = false;
    decode_all_ = decode_all;
  }

  // Moves the rows that may match to the front, and returns their number.
  size_t apply(const Condition& condition, Cursor& cursor, Row* rows, size_t count);

 private:
  enum class Verdict : uint8_t { no, maybe, decode };

  static Verdict verdict(bool admitted) { return admitted ? Verdict::maybe : Verdict::no; }

  void prepare(const Condition& condition, const Storage& storage);
  void prepare_decimals(const Condition& condition);
  void prepare_text(const Condition& condition, const Encoding& encoding);
  template <class Judge>
  size_t keep(const Condition& condition, Cursor& cursor, Row* rows, size_t count,
              Judge judge) const;
  template <class Judge>
  size_t keep_texts(const Condition& condition, Cursor& cursor, Row* rows, size_t count,
                    Judge judge) const;
  Verdict judge_text(const Condition& condition, ByteView text) const;
  Verdict judge_real(const Condition& condition, const Row& row) const;
  template <class Number>
  size_t keep_binary(const Condition& condition, Cursor& cursor, Row* rows, size_t count) const;
  size_t keep_dates(const Condition& condition, Cursor& cursor, Row* rows, size_t count) const;
  size_t keep_days(const Condition& condition, Cursor& cursor, Row* rows, size_t count) const;
  size_t keep_padded(const Condition& condition, Cursor& cursor, Row* rows, size_t count) const;
  size_t keep_decimals(const Condition& condition, Cursor& cursor, Row* rows, size_t count) const;
  size_t keep_long_reals(const Condition& condition, Cursor& cursor, Row* rows, size_t count) const;

  bool prepared_ = false;
  bool decode_all_ = false;
  Storage storage_;
  Placement placement_;
  std::optional<TextEncoder> encoder_;
  bool has_needle_ = false;
  std::string needle_;  // the only text that matches, in the file's encoding
  Needle part_;         // stored bytes that every match of a pattern holds
  DecimalShape shape_;
  std::optional<WholePart> whole_part_;
  // No stored number outside these matches: a decimal's digits or its whole part, or a year's four
  // characters.
  int64_t lowest_ = 0;
  int64_t highest_ = 0;
};

}  // namespace legacy::ext
