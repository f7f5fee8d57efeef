#include "decoders/formats/dbf/write/record_writer.h"

#include "decoders/base/block.h"
#include "decoders/base/numbers.h"
#include "decoders/parts/value_builder.h"

namespace legacy::dbf {
namespace {

// The number in a field that has a counter, without its fraction.
int64_t number_in(const Field& field, ByteView record) {
  const ByteView bytes = field.in(record);
  if (field.form == Form::ordered_integer) {
    return static_cast<int32_t>(bytes.be<uint32_t>(0) ^ 0x80000000U);
  }
  if (field.form == Form::integer) {
    int64_t number = bytes.signed_le();
    for (uint32_t place = 0; place < field.decimals; ++place) {
      number /= 10;
    }
    return number;
  }
  const Value number = field.form == Form::real ? Value::of_real(bytes.le<double>(0))
                                                : plain_number(bytes.chars()).value_or(Value());
  const bool is_real = number.kind() == Value::Kind::real;
  return exact_integer(is_real ? Value::of_real(std::floor(number.real())) : number).value_or(0);
}

// Harbour takes type 2, "object", for damage, and real files have 1 for G fields too.
uint32_t memo_type_of(const Field& field) { return field.type == 'P' ? 0 : Memo::kText; }

}  // namespace

RecordWriter::RecordWriter(const Header& header, std::vector<std::string> names,
                           const Encoding& encoding, Style style, PendingFile& data,
                           MemoWriter* memos)
    : header_(header),
      names_(std::move(names)),
      encoder_(encoding, style),
      data_(data),
      memos_(memos),
      style_(style) {
  const Date date = today();
  today_ = {static_cast<char>(header.is_visual_foxpro() ? date.year % 100 : date.year - 1900),
            static_cast<char>(date.month), static_cast<char>(date.day)};
}

uint32_t RecordWriter::count() { return ByteView(data_.bytes_at(kCountOffset, 4)).le<uint32_t>(0); }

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
    if (column < header_.fields.size() ? !FieldEncoder::is_blank(header_.fields[column], value)
                                       : !value.is_null()) {
      set(column, value);
    } else if (column < header_.fields.size()) {
      // SQLite passes an omitted column as NULL, so here every field has its blank.
      const Field& field = header_.fields[column];
      encoder_.store_null(field, draft_);
      if (field.counter) {
        set(column, Value::of_integer(next_number(field, *field.counter)));
      }
    }
  }
}

ByteView RecordWriter::draft_from(uint32_t record) {
  record_ = record;
  staged_memos_.clear();
  staged_numbers_.clear();
  original_ = data_.bytes_at(header_.records.offset_of(record) - kBlockLead,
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
    throw error.in_column(names_[column],
                          concat("column ", names_[column], ": ", describe(value), ' '));
  }
}

void RecordWriter::store(const Field& field, size_t column, Value value) {
  if (FieldEncoder::is_blank(field, value)) {
    if (!FieldEncoder::can_be_null(field)) {
      fail(Fault::constraint, "cannot be stored in this field of type ", field.type,
           ", where it would read as 0");
    }
    encoder_.store_null(field, draft_);
  } else if (!field.is_memo()) {
    encoder_.store(field, value, draft_);
    if (field.counter) {
      staged_numbers_.emplace_back(column, number_in(field, ByteView(draft_)));
    }
  } else if (memos_ == nullptr) {
    fail(Fault::damaged, "its memo file is missing or unreadable",
         Remedy{"memo=", "; memo= gives its path"});
  } else {
    memos_->require_appendable();
    staged_memos_.emplace_back(column, encoder_.memo_content(field, value, memos_->kind()));
  }
}

// DBFKit keeps no counter, so there it starts from the highest number in use.
int64_t RecordWriter::next_number(const Field& field, const Counter& counter) {
  int64_t next = ByteView(data_.bytes_at(counter.offset, counter.bytes)).signed_le();
  if (counter.is_version) {
    return std::min(next, INT64_MAX - 1) + 1;
  }
  if (next == 0 && !header_.is_visual_foxpro()) {
    next = 1;
    for (uint32_t record = count(); record-- > 0;) {
      const std::string bytes = data_.bytes_at(header_.records.offset_of(record) - kBlockLead,
                                               field.offset + field.width);
      next = std::max(next, std::min(number_in(field, ByteView(bytes)), INT64_MAX - 1) + 1);
    }
  }
  return next;
}

void RecordWriter::count_past(const Field& field, const Counter& counter, int64_t number) {
  const int64_t largest = counter.bytes == 4 ? INT32_MAX : INT64_MAX;
  const int64_t next = std::max(next_number(field, counter),
                                std::min(number, largest - counter.step) + counter.step);
  data_.write(
      counter.offset,
      le_bytes(std::min(next, largest) - (counter.is_version ? 1 : 0)).substr(0, counter.bytes));
}

// Of a record that changes, unless the statement sets them itself.
void RecordWriter::advance_versions() {
  for (size_t column = 0; column < header_.fields.size(); ++column) {
    const Field& field = header_.fields[column];
    if (field.counter && field.counter->is_version &&
        field.in(ByteView(draft_)).chars() == field.in(ByteView(original_)).chars()) {
      set(column, Value::of_integer(next_number(field, *field.counter)));
    }
  }
}

uint32_t RecordWriter::write() {
  if (record_) {
    advance_versions();
  }
  if (style_ == Style::dbfkit && !staged_memos_.empty()) {
    data_.write(0, "\x83");  // the version, which DBFKit changes with the first memo
  }
  for (const auto& [column, content] : staged_memos_) {
    const Field& field = header_.fields[column];
    FieldEncoder::store_pointer(
        field, memos_->append({ByteView(content), memo_type_of(field)}, field.width), draft_);
  }
  for (const auto& [column, number] : staged_numbers_) {
    const Field& field = header_.fields[column];
    count_past(field, field.counter.value(), number);
  }
  const uint32_t record = drafted_record();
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
  if (drops_index_mark_) {
    data_.write(kFlagsOffset, le_bytes(static_cast<uint8_t>(header_.flags & ~kHasStructuralIndex)));
  }
}

}  // namespace legacy::dbf
