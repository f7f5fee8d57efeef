#include "decoders/formats/dbf/write/record_writer.h"

#include "decoders/base/numbers.h"
#include "decoders/base/padded.h"

namespace legacy::dbf {
namespace {

bool is_counted(const Field& field) {
  return field.counter_offset != 0 && field.width == 4 && field.decimals == 0;
}

int64_t number_in(const Field& field, ByteView record) {
  return field.form == Form::ordered_integer
             ? static_cast<int32_t>(record.be<uint32_t>(field.offset) ^ 0x80000000U)
             : record.le<int32_t>(field.offset);
}

// FoxPro's object type for OLE fields; all else, binary or not, is stored as text.
uint32_t memo_type_of(const Field& field) {
  return field.type == 'G' ? 2 : field.type == 'P' ? 0 : Memo::kText;
}

}  // namespace

RecordWriter::RecordWriter(const Header& header, std::vector<std::string> names,
                           const Encoding& encoding, PendingFile& data, MemoWriter* memos)
    : header_(header), names_(std::move(names)), encoder_(encoding), data_(data), memos_(memos) {
  const Date date = today();
  today_ = {static_cast<char>(header.is_visual_foxpro() ? date.year % 100 : date.year - 1900),
            static_cast<char>(date.month), static_cast<char>(date.day)};
}

uint32_t RecordWriter::count() { return ByteView(data_.read(kCountOffset, 4)).le<uint32_t>(0); }

void RecordWriter::draft_new(Writer::Values values) {
  if (count() == UINT32_MAX) {
    fail(Fault::too_big, "the table is full");
  }
  record_.reset();
  staged_memos_.clear();
  staged_numbers_.clear();
  draft_.assign(kBlockLead + header_.records.stride, ' ');
  std::fill_n(draft_.data() + header_.null_flags.first, header_.null_flags.size(), '\0');
  for (size_t column = 0; column < values.size(); ++column) {
    const Value value = values[column].value_or(Value());
    if (!value.is_null()) {
      set(column, value);
    } else if (column < header_.fields.size()) {
      // SQLite passes an omitted column as NULL, so here every field has its blank.
      const Field& field = header_.fields[column];
      FieldEncoder::store_null(field, draft_);
      if (is_counted(field)) {
        set(column, Value::of_integer(next_number(field)));
      }
    }
  }
}

ByteView RecordWriter::draft_from(uint32_t record) {
  record_ = record;
  staged_memos_.clear();
  staged_numbers_.clear();
  original_ = data_.read(header_.records.offset_of(record) - kBlockLead,
                         kBlockLead + header_.records.stride);
  draft_ = original_;
  return ByteView(original_);
}

void RecordWriter::set(size_t column, Value value) {
  try {
    if (column < header_.fields.size()) {
      store(header_.fields[column], column, value);
    } else if (const int64_t flag = exact_integer(value).value_or(-1); flag == 0 || flag == 1) {
      draft_[kBlockLead] = flag == 1 ? '*' : ' ';
    } else {
      fail(Fault::constraint, "is neither 0 nor 1");
    }
  } catch (const Error& error) {
    if (error.fault() != Fault::constraint) {
      throw;
    }
    fail(Fault::constraint, "column ", names_[column], ": ", describe(value), ' ', error.what());
  }
}

void RecordWriter::store(const Field& field, size_t column, Value value) {
  if (value.is_null()) {
    if (!FieldEncoder::can_be_null(field)) {
      fail(Fault::constraint, "cannot be stored in this field of type ", field.type,
           ", where it would read as 0");
    }
    FieldEncoder::store_null(field, draft_);
  } else if (!field.is_memo()) {
    encoder_.store(field, value, draft_);
    if (is_counted(field)) {
      staged_numbers_.emplace_back(column, number_in(field, ByteView(draft_)));
    }
  } else if (memos_ == nullptr) {
    fail(Fault::damaged, "its memo file is missing or unreadable; memo= gives its path");
  } else {
    memos_->require_appendable();
    staged_memos_.emplace_back(column, encoder_.memo_content(field, value, memos_->kind()));
  }
}

// DBFKit keeps no counter, so there it starts from the highest number in use.
int64_t RecordWriter::next_number(const Field& field) {
  int64_t next = ByteView(data_.read(field.counter_offset, 4)).le<int32_t>(0);
  if (next == 0 && !header_.is_visual_foxpro()) {
    next = 1;
    for (uint32_t record = count(); record-- > 0;) {
      const std::string bytes =
          data_.read(header_.records.offset_of(record) - kBlockLead, field.offset + field.width);
      next = std::max(next, number_in(field, ByteView(bytes)) + 1);
    }
  }
  return next;
}

void RecordWriter::count_past(const Field& field, int64_t number) {
  const int64_t next = std::max(next_number(field), number + field.counter_step);
  data_.write(field.counter_offset,
              le_bytes(static_cast<int32_t>(std::min<int64_t>(next, INT32_MAX))));
}

uint32_t RecordWriter::write() {
  for (const auto& [column, content] : staged_memos_) {
    const Field& field = header_.fields[column];
    FieldEncoder::store_pointer(
        field, memos_->append({ByteView(content), memo_type_of(field)}, field.width), draft_);
  }
  for (const auto& [column, number] : staged_numbers_) {
    count_past(header_.fields[column], number);
  }
  const uint32_t record = record_ ? *record_ : count();
  data_.write(header_.records.offset_of(record), std::string_view(draft_).substr(kBlockLead));
  if (!record_) {
    end_records_at(record + 1);
  }
  stamp_header();
  return record;
}

void RecordWriter::end_records_at(uint32_t count) {
  data_.write(header_.records.offset_of(count), "\x1A");
  data_.write(kCountOffset, le_bytes(count));
}

void RecordWriter::stamp_header() {
  data_.write(kDateOffset, today_);
  if ((header_.flags & kHasStructuralIndex) != 0) {
    data_.write(kFlagsOffset, le_bytes(static_cast<uint8_t>(header_.flags & ~kHasStructuralIndex)));
  }
}

}  // namespace legacy::dbf
