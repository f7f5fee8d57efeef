#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/bytes.h"
#include "decoders/base/value.h"
#include "decoders/text/encoding.h"

// The interface that a format implements. A table and its cursors belong to one thread at a time.
namespace legacy {

// Besides NULL, an `integer` column may hold reals, numeric columns may hold text that is no
// number, and a `text` column may hold blobs.
enum class ColumnType : uint8_t { integer, real, text, blob, any };

struct Column {
  std::string name;
  ColumnType type = ColumnType::text;
  std::string native_type;
  uint32_t width = 0;
  uint32_t decimals = 0;
  bool hidden = false;

  bool operator==(const Column&) const = default;
};

Column hidden_column(std::string name, ColumnType type);

// A column by which Table::locate finds records without a scan.
struct Key {
  size_t column = 0;
  std::string method;         // for query plans, as in "key hash"
  bool equality_only = true;  // false: any test on the column narrows the records
  uint64_t records_per_value = 1;
};

struct Schema {
  std::vector<Column> columns;
  std::string dialect;
  EncodingChoice encoding;
  std::string modified;  // empty if the file does not say
  std::optional<Key> key;
};

// Trims the names, fills in empty ones, makes them unique and enforces the column limit.
void settle_names(std::vector<Column>& columns);

// Records `first` up to but not including `end`, counted from 0. A rowid is one more.
struct Range {
  uint64_t first = 0;
  uint64_t end = 0;

  bool empty() const { return first >= end; }
  uint64_t size() const { return empty() ? 0 : end - first; }
  Range within(Range other) const {
    return {std::max(first, other.first), std::min(end, other.end)};
  }
};

// A record that is a row of the table. Only the cursor that loaded it knows what `bytes` means.
struct Row {
  ByteView bytes;
  uint64_t record = 0;
};

inline constexpr size_t kBatchRecords = 64;

// How a column's values lie in Row::bytes. A format that can say so gets filters that test the
// bytes, and the fastest way to SQLite, for every value that is regular in its form.
struct Storage {
  enum class Form : uint8_t {
    opaque,
    padded_text,      // ends in spaces or NULs; kBlockLead bytes precede it
    terminated_text,  // ends at the first NUL
    distant_text,     // found by Cursor::stored_text
    compact_date,     // YYYYMMDD; other digits read as NULL or as themselves
    truth_letter,
    whole_decimal,  // right-aligned digits; kBlockLead bytes precede them
    real_decimal,
    int32,
    float32,
    float64,
  };

  // Limits the form to rows whose byte at `byte_offset`, which is at least 3, has `value` in the
  // bits of `mask`.
  void guard_byte(uint32_t byte_offset, uint8_t mask, uint8_t value) {
    guard_offset = byte_offset - 3;
    guard_mask = uint32_t{mask} << 24;
    guard_value = uint32_t{value} << 24;
  }
  bool holds_for(const Row& row) const {
    return guard_mask == 0 || (row.bytes.le<uint32_t>(guard_offset) & guard_mask) == guard_value;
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
};

class Cursor {
 public:
  Cursor() = default;
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  virtual ~Cursor() = default;

  // The records that may be loaded together with `record`: at most kBatchRecords.
  virtual Range batch_around(uint64_t record) = 0;
  // Writes the rows among `records`, a part of one batch, to `rows` and returns their number.
  // They stay valid until the next load.
  virtual size_t load(Range records, Row* rows) = 0;
  // Text and blobs are copies, so that `verify` can vouch for them afterwards.
  virtual Value cell(const Row& row, size_t column) = 0;

  // These speak of the batch that was loaded last. `layout` changes whenever `storage` may.
  uint64_t layout() const { return layout_; }
  virtual Storage storage(size_t /*column*/) { return {}; }
  virtual std::optional<ByteView> stored_text(const Row& /*row*/, size_t /*column*/) { return {}; }

  // The file and the record, for messages.
  virtual std::string place(uint64_t record) = 0;

  // Throws if the file was cut short, which makes a mapping read as zeros. Call it after reading
  // from a row and before believing the result. It costs one load while all is well.
  void verify() {
    if (*canary_ == 0) {
      verify_slowly();
    }
  }
  const volatile uint8_t* canary() const { return canary_; }
  virtual void verify_slowly() = 0;

  // For prefetching: how far a row's bytes are from those of the row a batch further on, and from
  // that record's first byte. 0 if records lie scattered.
  size_t batch_bytes() const { return batch_bytes_; }
  size_t to_next_batch() const { return batch_bytes_ + lead_; }

 protected:
  // For a cursor that hands on the rows of another; null while there is none.
  void stand_for(const Cursor* inner) {
    canary_ = inner != nullptr ? inner->canary_ : &kAlive;
    batch_bytes_ = inner != nullptr ? inner->batch_bytes_ : 0;
    lead_ = inner != nullptr ? inner->lead_ : 0;
    ++layout_;
  }
  // For records of one size, whose Row::bytes start `lead` bytes early.
  void set_stride(size_t stride, size_t lead) {
    batch_bytes_ = stride * kBatchRecords;
    lead_ = lead;
  }
  void watch(const volatile uint8_t* canary) { canary_ = canary; }

 private:
  static constexpr uint8_t kAlive = 1;
  const volatile uint8_t* canary_ = &kAlive;
  size_t batch_bytes_ = 0;
  size_t lead_ = 0;
  uint64_t layout_ = 0;
};

// What a query asks of the key column.
class KeyQuery {
 public:
  virtual ~KeyQuery() = default;
  // False only if a row with this key cannot match.
  virtual bool admits(Value key) const = 0;
  // All keys that can match, if they are known. Text is meant byte for byte. A range of numbers is
  // listed as its integers, if those are no more than `most`.
  virtual bool list(std::vector<Value>& keys, uint64_t most) const = 0;
};

enum class Severity : uint8_t { warning, error };

struct Problem {
  Severity severity = Severity::error;
  std::string message;
  std::optional<uint64_t> record;  // from 0
  std::string column;
};

using Report = std::function<void(Problem)>;

// Reports a problem of the table as a whole.
template <class... Parts>
void say(const Report& report, Severity severity, const Parts&... parts) {
  report({severity, concat(parts...), {}, {}});
}

// A file as it was when it was opened. It must outlive its cursors.
class Table {
 public:
  Table() = default;
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  virtual ~Table() = default;

  const Schema& schema() const { return schema_; }

  // Deleted records included. May walk the file once, where the format stores no count.
  virtual uint64_t record_count() = 0;
  // Never walks the file.
  virtual uint64_t estimated_count() { return record_count(); }
  // For listings: without records that only describe the table.
  virtual uint64_t data_record_count() { return record_count(); }
  virtual std::unique_ptr<Cursor> cursor() = 0;

  // Appends ascending, disjoint ranges that hold every row the query admits. False: scan instead.
  virtual bool locate(const KeyQuery& /*query*/, std::vector<Range>& /*ranges*/) { return false; }

  // Holds off this library's commits to the file while the result lives. Take it before asking
  // is_current.
  virtual std::shared_ptr<void> lease() { return nullptr; }
  // False if the table must be opened again to show what its files hold now.
  virtual bool is_current() = 0;
  // Changes whenever this connection writes to the table.
  virtual uint64_t revision() { return 0; }

  // Reports flaws in the structure. Those of single values show when cells are read under `audit`.
  virtual void check(const Report& report) = 0;

 protected:
  Schema schema_;
};

}  // namespace legacy
