#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "decoders/contract/writer.h"
#include "decoders/formats/dbf/write/field_encoder.h"
#include "decoders/formats/dbf/write/memo_writer.h"

namespace legacy::dbf {

// Writes records to a table's pending files in two steps: a record is first drafted in full,
// which can be refused, and only then written, which can fail only for want of room.
class RecordWriter {
 public:
  // `memos` is null for a table without a memo file. `header` must outlive the writer.
  RecordWriter(const Header& header, std::vector<std::string> names, const Encoding& encoding,
               Style style, PendingFile& data, MemoWriter* memos);

  uint32_t count();

  // Drafts a new record from a value for each field, and optionally one for _deleted.
  void draft_new(Writer::Values values);
  // Drafts from an existing record, and returns its bytes as Row::bytes would have them.
  ByteView draft_from(uint32_t record);
  // Changes the draft. The column after the fields is _deleted.
  void set(size_t column, Value value);
  bool draft_differs() const { return !staged_memos_.empty() || draft_ != original_; }
  bool has_drafted_foreign_text() const { return encoder_.has_met_foreign_text(); }

  // As Row::bytes. The original of a new record is empty.
  ByteView draft() const { return ByteView(draft_); }
  ByteView original() const { return record_ ? ByteView(original_) : ByteView(); }
  uint32_t drafted_record() { return record_ ? *record_ : count(); }

  // Writes the draft over the record that it came from, or as a new one, and returns its number.
  uint32_t write();
  // Marks the end of the records and counts them in the header.
  void end_records_at(uint32_t count);
  void stamp_header();
  // From now on, that also clears the header's mark of a structural index.
  void drop_index_mark() { drops_index_mark_ = true; }

 private:
  void store(const Field& field, size_t column, Value value);
  int64_t next_number(const Field& field, const Counter& counter);
  void count_past(const Field& field, const Counter& counter, int64_t number);
  void advance_versions();

  const Header& header_;
  std::vector<std::string> names_;
  FieldEncoder encoder_;
  PendingFile& data_;
  MemoWriter* memos_;
  Style style_;
  std::string today_;
  bool drops_index_mark_ = false;

  std::optional<uint32_t> record_;
  std::string original_;
  std::string draft_;
  std::vector<std::pair<size_t, std::string>> staged_memos_;
  std::vector<std::pair<size_t, int64_t>> staged_numbers_;
};

}  // namespace legacy::dbf
