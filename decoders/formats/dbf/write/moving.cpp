#include "decoders/formats/dbf/write/moving.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/read/field_forms.h"
#include "decoders/formats/dbf/write/field_encoder.h"
#include "decoders/strict/strict_type.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

bool is_empty(Value value) {
  return value.is_null() || (!value.is_number() && value.bytes().empty());
}

// Text such as 007, +1 or 12E3 is more than its number.
bool is_same_number(Value before, Value after, const Field& old) {
  const std::string_view text =
      before.is_text() && !is_numeric(column_kind_of(old)) ? before.bytes() : "";
  const Digits a(before, true);
  const Digits b(after, true);
  return !text.starts_with('+') && !(text.size() > 1 && text[0] == '0' && is_digit(text[1])) &&
         text.find_first_of("eE") == std::string_view::npos && !text.ends_with('.') &&
         !(text.starts_with('-') && a.significant() == 0) && a.is_number() && a == b;
}

bool reads_the_same(Value before, Value after, const Field& old, const Field& field) {
  const ColumnKind kind = column_kind_of(field);
  if (is_numeric(kind) || before.is_number() || after.is_number()) {
    return is_same_number(before, after, old);
  }
  if (after.is_null() || (before.is_text() != after.is_text() && !is_ascii(before.bytes()))) {
    return false;
  }
  const auto a = kind == ColumnKind::date || kind == ColumnKind::timestamp
                     ? parse_timestamp(before.bytes())
                     : std::nullopt;
  const auto b = a ? parse_timestamp(after.bytes()) : std::nullopt;
  return a && b ? a->day == b->day && a->millis == b->millis : before.bytes() == after.bytes();
}

Options exact_options() {
  Options options;
  options.set(kNumbers, "text");
  return options;
}

class Mover {
 public:
  Mover(const DbfTable& table, const NewLayout& layout, MemoWriter* memos)
      : layout_(layout),
        old_(table.files().header),
        memos_(memos),
        encoder_(table.encoding(), layout.dialect().style),
        old_decoders_(choose_decoders(old_, table.encoding(), exact_options())),
        new_decoders_(choose_decoders(layout.header(), table.encoding(), exact_options())),
        old_values_(table.encoding(), exact_options(), table.files().memo),
        new_values_(table.encoding(), exact_options(), table.files().memo) {
    const Header& header = layout.header();
    blank_.assign(kBlockLead + header.records.stride, ' ');
    std::fill_n(blank_.data() + header.null_flags.first, header.null_flags.size(), '\0');
    copy(kBlockLead, kBlockLead, 1);
    for (size_t place = 0; const NewLayout::Source& source : layout.sources()) {
      const Field& field = header.fields[place];
      if (source.old != nullptr && !source.is_retyped) {
        copy(source.old->offset, field.offset, field.width);
        copy(source.old->null_bit, field.null_bit);
        copy(source.old->short_bit, field.short_bit);
      } else if (source.old != nullptr || field.counter) {
        worked_out_.push_back(place);
      } else {
        encoder_.store_null(field, blank_);
      }
      ++place;
    }
    copy(kBlockLead + old_.records.stride - old_.surplus,
         kBlockLead + header.records.stride - old_.surplus, old_.surplus);
  }

  // Both are as Row::bytes. The result lasts until the next call.
  std::string_view move(ByteView old, uint32_t number, const std::string& path) {
    record_ = blank_;
    for (const Run& run : runs_) {
      std::memcpy(&record_[run.to], old.sub(run.from, run.size).data(), run.size);
    }
    for (const auto& [from, to] : bits_) {
      record_[to.offset] = static_cast<char>(record_[to.offset] | (from.is_set(old) ? to.mask : 0));
    }
    for (const size_t place : worked_out_) {
      try {
        work_out(place, old, number);
      } catch (const Error& error) {
        throw error.in_cell({path, number}, layout_.names()[place]);
      }
    }
    return record_;
  }

 private:
  struct Run {
    size_t from = 0;
    size_t to = 0;
    size_t size = 0;
  };

  void copy(size_t from, size_t to, size_t size) {
    if (runs_.empty() || runs_.back().from + runs_.back().size != from ||
        runs_.back().to + runs_.back().size != to) {
      runs_.push_back({from, to, 0});
    }
    runs_.back().size += size;
  }

  void copy(FlagBit from, FlagBit to) {
    if (from.mask != 0) {
      bits_.emplace_back(from, to);
    }
  }

  void work_out(size_t place, ByteView old, uint32_t number) {
    const Field& field = layout_.header().fields[place];
    const Field* const source = layout_.sources()[place].old;
    if (source == nullptr) {
      encoder_.store(field, Value::of_integer(int64_t{number} + 1), record_);
    } else if (source->null_bit.is_set(old) && !source->is_memo()) {
      if (field.null_bit.mask == 0) {
        fail(Fault::constraint, "it is NULL, which the new type does not allow");
      }
      encoder_.store_null(field, record_);
    } else if (!moves_as_it_is(*source, field, old)) {
      old_values_.memos.forget();
      const Value value =
          old_decoders_[static_cast<size_t>(source - old_.fields.data())](old, old_values_);
      try {
        convert(value, *source, place);
      } catch (const Error& error) {
        throw error.preceded_by(describe(value) + ' ');
      }
    }
  }

  // Where only the padding changes, the bytes stay, however oddly they are written.
  bool moves_as_it_is(const Field& source, const Field& field, ByteView old) {
    std::string_view bytes = source.in(old).chars();
    if (source.form != field.form || source.type != field.type ||
        source.decimals != field.decimals) {
      return false;
    }
    if (field.form == Form::text) {
      const char padding = bytes.ends_with('\0') ? '\0' : ' ';
      bytes = trimmed_right(bytes, {&padding, 1});
      std::fill_n(&record_[field.offset], field.width, padding);
    } else if (field.is_in_digits()) {
      bytes.remove_prefix(std::min(bytes.find_first_not_of(' '), bytes.size()));
    } else if (!field.is_memo() || source.width != field.width || source.null_bit.is_set(old)) {
      return false;
    }
    if (bytes.size() <= field.width) {
      overwrite(record_, field.offset + (field.is_in_digits() ? field.width - bytes.size() : 0),
                bytes);
    }
    return bytes.size() <= field.width;
  }

  void convert(Value value, const Field& source, size_t place) {
    const Field& field = layout_.header().fields[place];
    const bool holds_text = !field.is_memo() && !FieldEncoder::is_blank(field, Value::of_text(""));
    if (value.is_null() || (is_empty(value) && !holds_text)) {
      if (!FieldEncoder::can_be_null(field)) {
        fail(Fault::constraint, "would read as 0");
      }
      encoder_.store_null(field, record_);
    } else if (field.is_memo()) {
      memos_->require_appendable();
      // Text stays in the table's encoding even in a field of bytes, so that it can come back.
      const std::string content =
          encoder_.memo_content(value.is_text() ? source : field, value, memos_->kind());
      FieldEncoder::store_pointer(field, memos_->append({ByteView(content)}, field.width), record_);
    } else {
      encoder_.store(field, value, record_);
      const Value after = new_decoders_[place](ByteView(record_), new_values_);
      if (!reads_the_same(value, after, source, field)) {
        fail(Fault::constraint, "would read back as ", describe(after));
      }
    }
  }

  const NewLayout& layout_;
  const Header& old_;
  MemoWriter* memos_;
  FieldEncoder encoder_;
  std::vector<CellDecoder> old_decoders_;
  std::vector<CellDecoder> new_decoders_;
  Workspace old_values_;
  Workspace new_values_;
  std::string blank_;
  std::vector<Run> runs_;
  std::vector<std::pair<FlagBit, FlagBit>> bits_;
  std::vector<size_t> worked_out_;  // the fields that are not copied
  std::string record_;
};

}  // namespace

void move_records(const DbfTable& table, const NewLayout& layout, PendingFile& data,
                  MemoWriter* memos) {
  constexpr size_t kBytesAtOnce = 1 << 16;
  const Files& files = table.files();
  std::string pending = layout.header_bytes();
  for (size_t place = 0; const Field& field : layout.header().fields) {
    if (layout.sources()[place++].old == nullptr && field.counter) {
      overwrite(pending, field.counter->offset, le_bytes(files.header.count + 1));
    }
  }
  Mover mover(table, layout, memos);
  Reader old_data(file_stream(files.path));
  uint64_t written = 0;
  for (uint32_t number = 0; number < files.header.count; ++number) {
    may_stop_at(number);
    pending += mover.move(files.header.records.record(old_data, number), number, files.path)
                   .substr(kBlockLead);
    if (pending.size() >= kBytesAtOnce) {
      data.write(std::exchange(written, written + pending.size()), pending);
      pending.clear();
    }
  }
  data.write(written, pending += static_cast<char>(kEndMark));
  data.shorten(written + pending.size());
}

}  // namespace legacy::dbf
