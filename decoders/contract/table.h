#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "decoders/base/bytes.h"
#include "decoders/base/value.h"
#include "decoders/contract/problem.h"
#include "decoders/contract/schema.h"

// All that a format must implement to be read: a Table, which is a row of numbered records, and a
// Cursor, which decodes them. A table and its cursors belong to one thread at a time.
namespace legacy {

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

class FastPath;
class StructureInquiry;
class Workers;
struct Structure;

// FileCursor in decoders/parts/ implements all but `load` and `cell`.
class Cursor {
 public:
  Cursor() = default;
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  virtual ~Cursor() = default;

  // The records that may be loaded together with `record`: at most kBatchRecords.
  virtual Range batch_around(uint64_t record) {
    const uint64_t first = record - record % kBatchRecords;
    return {first, first + kBatchRecords};
  }
  // Writes the rows among `records`, a part of one batch, to `rows` and returns their number.
  // They stay valid until the next load.
  virtual size_t load(Range records, Row* rows) = 0;
  // Text and blobs are copies, which last until the next call.
  virtual Value cell(const Row& row, size_t column) = 0;

  // Throws if the file was cut short, which makes a mapping read as zeros. It is called after
  // reading from a row and before believing the result.
  virtual void verify() = 0;
  // The file and the record, for messages. It and `verify` may be called after any error.
  virtual RecordPlace place(uint64_t record) = 0;

  // The rest is optional, and only for speed.

  // Says that these records will be loaded next, in order, unless the query stops early; none if
  // the loads will jump about. `workers` may be null.
  virtual void expect_scan(std::span<const Range> /*ranges*/, Workers* /*workers*/) {}
  // For estimates: this record's row, or one that is quicker to reach. False if there is none.
  virtual bool load_sample(uint64_t record, Row& row) {
    return load({record, record + 1}, &row) == 1;
  }
  // See fast_path.h. It speaks of the batch that was loaded last.
  virtual FastPath* fast_path() { return nullptr; }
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

// What reaching a record costs, roughly, in nanoseconds.
struct Reach {
  bool is_direct() const { return any <= Reach().any; }

  double next = 10;  // in a scan
  double any = 100;
};

// Keeps the rowids that the user has got meaning their rows. Call it while holding a lease.
class RowidMemory {
 public:
  // Whether the connection has given out rowids that are not the file's any more, and how.
  enum class Older : uint8_t { none, inserted, shown };

  virtual ~RowidMemory() = default;
  virtual Older older() = 0;
  // Until the lease ends, the table opens under those.
  virtual void recall() = 0;
  // A query is giving out the present ones.
  virtual void remember() = 0;
};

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
  virtual std::unique_ptr<Cursor> cursor() = 0;
  // False if the table must be opened again to show what its files hold now.
  virtual bool is_current() = 0;
  // Reports flaws in the structure. Those of single values show when cells are read under `audit`.
  virtual void check(const Report& report) = 0;

  // The rest is optional.

  virtual Reach reach() { return {}; }
  // A statement is scanning it again and again, so it is worth keeping what was expanded.
  virtual void expect_rescans() {}
  // For listings: without records that only describe the table.
  virtual uint64_t data_record_count() { return record_count(); }
  // For a table with a Key: appends ascending, disjoint ranges that hold every row that the query
  // admits. False: scan instead.
  virtual bool locate(const KeyQuery& /*query*/, std::vector<Range>& /*ranges*/) { return false; }
  // For a format that is written: holds off this library's commits to the file while the result
  // lives. It is taken before is_current is asked.
  virtual std::shared_ptr<void> lease() { return nullptr; }
  // What its rows leave out or take in that the user would not expect, each in a sentence. It reads
  // no values.
  virtual std::vector<std::string> remarks() { return {}; }
  // What the table's own program runs when a row is changed, and we do not: some of "defaults,
  // rules, triggers", or "unknown".
  virtual std::string unenforced() { return {}; }
  // Fills in what is declared; see structure.h. It throws only if the table's own file fails.
  virtual void describe(Structure& /*structure*/, StructureInquiry& /*inquiry*/) {}
  // For a format whose commits renumber the rows.
  virtual RowidMemory* rowid_memory() { return nullptr; }
  // For a format that is written: changes whenever this connection writes to the table.
  virtual uint64_t revision() { return 0; }

 protected:
  Schema schema_;
};

}  // namespace legacy
