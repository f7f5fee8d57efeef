#pragma once

#include <optional>

#include "decoders/base/dates.h"
#include "decoders/base/numbers.h"
#include "decoders/contract/table.h"

// The second, optional contract. A format that has only Cursor::cell is complete and right, but
// pays for a call and a decoded copy of each value, also in rows that a filter then drops.
//
// Most values are regular: plain digits, text with padding, a little-endian integer. A format can
// say where a column lies in Row::bytes and which of these *storage forms* it has. The extension
// then compares a filter's constant with the stored bytes, and takes a regular value from them to
// SQLite in one step. Any other value still goes through Cursor::cell, which is the definition: a
// form may be claimed only if `cell` gives the same for every value that is regular in it.
// A cursor that takes this up may be handed a row whose bytes have been copied elsewhere.
namespace legacy {

struct Storage {
  enum class Form : uint8_t {
    opaque,           // always decoded by Cursor::cell
    padded_text,      // ends in spaces or NULs; kBlockLead bytes precede it (see block.h)
    terminated_text,  // ends at the first NUL; kBlockLead bytes precede it
    distant_text,     // lies outside the row; found by FastPath::stored_text
    compact_date,     // YYYYMMDD; other digits read as NULL or as themselves
    day_count,        // 32 bits; 1 is 0001-01-01
    truth_letter,
    truth_word,      // 16 bits; any but 0 is true
    truth_bit,       // the lowest of a byte
    whole_decimal,   // right-aligned digits; kBlockLead bytes precede them
    real_decimal,    // those, or what plain_real takes
    written_number,  // what WrittenNumber takes, as text; kBlockLead bytes precede it
    int32,
    float32,
    float64,
  };

  // A *guard* limits the form to some rows, such as those whose null flag is clear: here, to rows
  // whose byte at `byte_offset`, which is at least 3, has `value` in the bits of `mask`.
  void guard_byte(uint32_t byte_offset, uint8_t mask, uint8_t value) {
    guard_offset = byte_offset - 3;
    guard_mask = uint32_t{mask} << 24;
    guard_value = uint32_t{value} << 24;
  }
  bool holds_for(const Row& row) const {
    return guard_mask == 0 || (row.bytes.le<uint32_t>(guard_offset) & guard_mask) == guard_value;
  }
  // For day_count and the binary numbers. Nothing if it is not regular.
  template <class Number>
  std::optional<Number> number_in(const Row& row) const {
    if (!is_ordered) {
      return row.bytes.le<Number>(offset);
    }
    const ByteView bytes = row.bytes.sub(offset, sizeof(Number));
    return bytes.all(0) ? std::nullopt : std::optional(number_of_ordered<Number>(bytes));
  }
  // For day_count: the Julian day, likewise.
  std::optional<int64_t> day_in(const Row& row) const {
    const std::optional<int32_t> count = number_in<int32_t>(row);
    return count && is_valid_day(kDayBeforeYear1 + *count) ? std::optional(kDayBeforeYear1 + *count)
                                                           : std::nullopt;
  }
  bool operator==(const Storage&) const = default;

  Form form = Form::opaque;
  uint32_t offset = 0;
  uint32_t width = 0;
  uint32_t decimals = 0;
  const Encoding* encoding = nullptr;
  uint32_t guard_offset = 0;  // of a 32-bit word
  uint32_t guard_mask = 0;
  uint32_t guard_value = 0;
  // The bytes sort as the values do: see number_of_ordered. Zeros and empty text are not regular.
  bool is_ordered = false;
};

// Where a batch's rows lie. While this stays the same, so does every column's Storage.
struct Placement {
  // Counts the files of a table that has several.
  uint64_t file_number = 0;
  // Reader::canary. Testing it after each value stands in for Cursor::verify.
  const volatile uint8_t* canary = nullptr;
  // From a row's bytes to those of the row a batch further on, which the processor is asked to
  // fetch meanwhile. 0 where that would not help.
  size_t batch_bytes = 0;
  // Of the byte that Cursor::load tests in each record, which is fetched in that way.
  size_t flag_offset = 0;
  // The bytes are the file's own, not a copy, and so show what another program writes meanwhile.
  bool is_live = false;

  bool operator==(const Placement&) const = default;
};

class FastPath {
 public:
  virtual ~FastPath() = default;

  virtual Placement placement() = 0;
  virtual Storage storage(size_t column) = 0;
  // For Form::distant_text. Nothing leaves the value to Cursor::cell.
  virtual std::optional<ByteView> stored_text(const Row& /*row*/, size_t /*column*/) { return {}; }
};

}  // namespace legacy
