#include "decoders/formats/palmdb/organizer.h"

#include <utility>

namespace legacy::palmdb {
namespace {

std::string two_digits(int number) { return concat(number < 10 ? "0" : "", number); }

class Organizer final : public Application {
 public:
  Organizer(const OpenedFile& file, std::string_view columns, void (*read)(RecordReading&),
            size_t custom_labels)
      : info_(file.container.app_info), read_(read), custom_labels_(custom_labels) {
    const std::string all = concat(columns, " category private:boolean ");
    for (size_t start = 0, end = all.find(' '); end != std::string::npos;
         end = all.find(' ', start = end + 1)) {
      const std::string column = all.substr(start, end - start);
      ColumnKind kind = ColumnKind::text;
      for (const ColumnKind each :
           {ColumnKind::integer, ColumnKind::real, ColumnKind::boolean, ColumnKind::date,
            ColumnKind::time, ColumnKind::timestamp, ColumnKind::blob}) {
        kind = column.ends_with(concat(':', name_of(each))) ? each : kind;
      }
      columns_.push_back(
          column_of(column.substr(0, column.find(':')), kind, std::string(name_of(kind))));
    }
    columns_.push_back(hidden_column("_id", ColumnType::integer));
  }

  void describe(Structure& structure, const Encoding& encoding) const override {
    for (size_t column = 0, label = custom_labels_; column < columns_.size(); ++column) {
      if (columns_[column].name.starts_with("custom")) {
        structure.columns[column].caption = to_utf8(name_at(label), encoding);
        label += kNameBytes;
      }
    }
  }

  std::optional<ByteView> stored_text(ByteView /*record*/, size_t /*column*/) const override {
    return {};
  }

  Value cell(ByteView record, const RecordEntry& entry, size_t column,
             ValueBuilder& values) const override {
    constexpr uint8_t kPrivate = 0x10;
    RecordReading reading(record, columns_[column].name, values);
    reading.text("category", name_at(2 + entry.category() * kNameBytes));
    reading.integer("_id", entry.id);
    reading.integer("private", (entry.attributes & kPrivate) != 0 ? 1 : 0);
    try {
      if (!reading.result()) {
        read_(reading);
      }
    } catch (const Error& error) {
      return reading.result() ? *reading.result() : values.lost(error);
    }
    return reading.result().value_or(Value());
  }

 private:
  static constexpr size_t kNameBytes = 16;

  ByteView name_at(size_t offset) const {
    return ByteView(info_).from(std::min(offset, info_.size())).head(kNameBytes).until('\0');
  }

  std::string info_;
  void (*read_)(RecordReading&);
  size_t custom_labels_;
};

}  // namespace

ByteView RecordReading::take(size_t count) {
  if (count > bytes_left()) {
    fail(Fault::damaged, "the record ends too soon");
  }
  return record_.sub(std::exchange(at_, at_ + count), count);
}

ByteView RecordReading::take_text() {
  const ByteView text = record_.from(at_).until('\0');
  return take(std::max<size_t>(std::min(text.size() + 1, bytes_left()), 1)).head(text.size());
}

void RecordReading::text(std::string_view column, ByteView stored) {
  offer(column,
        [&](ValueBuilder& values) { return stored.empty() ? Value() : values.text(stored); });
}

void RecordReading::words(std::string_view column, std::string_view utf8) {
  offer(column, [&](ValueBuilder& values) {
    return utf8.empty() ? Value() : values.keep(std::string(utf8));
  });
}

void RecordReading::integer(std::string_view column, int64_t number) {
  offer(column, [&](ValueBuilder&) { return Value::of_integer(number); });
}

void RecordReading::code(std::string_view column, size_t number,
                         std::span<const std::string_view> names) {
  words(column, number < names.size() ? std::string(names[number]) : std::to_string(number));
}

Date unpacked(uint16_t packed) { return {1904 + (packed >> 9), packed >> 5 & 15, packed & 31}; }

std::string packed_date_text(uint16_t packed) {
  const Date date = unpacked(packed);
  return concat(date.year, '-', two_digits(date.month), '-', two_digits(date.day));
}

void RecordReading::date(std::string_view column, uint16_t packed) {
  offer(column, [&](ValueBuilder& values) {
    return packed == kNoDate || packed == 0 ? Value()
           : is_valid(unpacked(packed))
               ? values.date(unpacked(packed))
               : values.unparsed(ByteView(packed_date_text(packed)), "a date");
  });
}

void RecordReading::time(std::string_view column, uint16_t hour_and_minute) {
  const int hour = hour_and_minute >> 8;
  const int minute = hour_and_minute & 0xFF;
  offer(column, [&](ValueBuilder& values) {
    return hour_and_minute == UINT16_MAX ? Value()
           : hour < 24 && minute < 60
               ? values.time((hour * 60 + minute) * 60'000)
               : values.unparsed(ByteView(concat(two_digits(hour), ':', two_digits(minute))),
                                 "a time of day");
  });
}

std::unique_ptr<Application> open_organizer(const OpenedFile& file, std::string_view columns,
                                            void (*read)(RecordReading&), size_t custom_labels) {
  return std::make_unique<Organizer>(file, columns, read, custom_labels);
}

}  // namespace legacy::palmdb
