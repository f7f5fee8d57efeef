// JFile, MobileDB and List, which store every value as text.
#include "decoders/base/ascii.h"
#include "decoders/formats/palmdb/application.h"

namespace legacy::palmdb {
namespace {

enum class Meaning : uint8_t {
  text,
  boolean,
  integer,
  real,
  local_date,
  local_time,
  day_count,
  time
};

class TextApplication : public Application {
 public:
  std::optional<ByteView> stored_text(ByteView record, size_t column) const override {
    return meanings_[column] == Meaning::text ? find(record, column) : std::nullopt;
  }

  Value cell(ByteView record, const RecordEntry& /*entry*/, size_t column,
             ValueBuilder& values) const override {
    std::optional<ByteView> stored;
    try {
      stored = find(record, column);
    } catch (const Error& error) {
      return values.lost(error);
    }
    if (!stored || (meanings_[column] != Meaning::text && trimmed(stored->chars()).empty())) {
      return {};
    }
    return interpret(meanings_[column], *stored, values);
  }

 protected:
  // Nothing if the record lacks the value.
  virtual std::optional<ByteView> find(ByteView record, size_t column) const = 0;

  void add_column(std::string name, Meaning meaning) {
    constexpr std::pair<const char*, ColumnKind> kTypes[] = {
        {"text", ColumnKind::text},       {"boolean", ColumnKind::boolean},
        {"integer", ColumnKind::integer}, {"float", ColumnKind::real},
        {"date", ColumnKind::text},       {"time", ColumnKind::text},
        {"date", ColumnKind::date},       {"time", ColumnKind::time}};
    const auto [native_type, kind] = kTypes[static_cast<size_t>(meaning)];
    columns_.push_back(column_of(std::move(name), kind, native_type));
    meanings_.push_back(meaning);
  }

 private:
  static Value interpret(Meaning meaning, ByteView stored, ValueBuilder& values) {
    const std::string_view text = trimmed(stored.chars());
    const std::optional<Value> number =
        meaning == Meaning::text ? std::nullopt : plain_number(text);
    switch (meaning) {
      case Meaning::boolean:
        if (const std::string word = lowered(text);
            number || lists_word("true yes ja false no", word)) {
          return Value::of_integer(
              (number ? number->number() != 0 : lists_word("true yes ja", word)) ? 1 : 0);
        }
        return values.unparsed(stored, "a logical value");
      case Meaning::integer:
      case Meaning::real:
        if (!number) {
          return values.unparsed(stored, "a number");
        }
        return meaning == Meaning::real ? Value::of_real(number->number()) : *number;
      case Meaning::day_count: {
        const int64_t days = number ? exact_integer(*number).value_or(-1) : -1;
        return days >= 0 && days <= kLastDay - kDayOf1904 ? values.day(kDayOf1904 + days)
                                                          : values.unparsed(stored, "a date");
      }
      case Meaning::time: {
        const auto millis = parse_time(text);
        return millis ? values.time(*millis) : values.unparsed(stored, "a time of day");
      }
      default:
        return values.text(stored);  // JFile writes dates and times as the user's device shows them
    }
  }

  std::vector<Meaning> meanings_;
};

class JFile final : public TextApplication {
 public:
  // From version 4 there are more slots for fields, and a record starts with their lengths.
  JFile(const OpenedFile& file, size_t slots, bool has_lengths) : has_lengths_(has_lengths) {
    constexpr size_t kNameBytes = 21;
    const ByteView info = file.app_info();
    const size_t types = slots * kNameBytes;
    const size_t count =
        info.holds(types + slots * 2, 2) ? info.be<uint16_t>(types + slots * 2) : 0;
    if (count == 0 || count > slots) {
      fail(Fault::damaged, "it lacks the description of its fields");
    }
    for (size_t field = 0; field < count; ++field) {
      add_column(file.text(info.sub(field * kNameBytes, kNameBytes)),
                 meaning_of(info.be<uint16_t>(types + field * 2)));
    }
  }

 private:
  static Meaning meaning_of(uint16_t type) {
    switch (type) {
      case 2:
        return Meaning::boolean;
      case 4:
        return Meaning::local_date;
      case 8:
        return Meaning::integer;
      case 16:
        return Meaning::real;
      case 32:
        return Meaning::local_time;
      default:
        return Meaning::text;
    }
  }

  std::optional<ByteView> find(ByteView record, size_t column) const override {
    size_t at = has_lengths_ ? columns_.size() * 2 : 0;
    for (size_t field = 0; field < column && at < record.size(); ++field) {
      at += has_lengths_ ? record.be<uint16_t>(field * 2) : record.from(at).until('\0').size() + 1;
    }
    if (has_lengths_) {
      return record.sub(at, record.be<uint16_t>(column * 2)).until('\0');
    }
    return at < record.size() ? std::optional(record.from(at).until('\0')) : std::nullopt;
  }

  bool has_lengths_;
};

class MobileDb final : public TextApplication {
 public:
  explicit MobileDb(const OpenedFile& file) {
    const std::string labels = record_of(file, kLabels);
    const std::string types = record_of(file, kTypes);
    for (uint8_t field = 0; field < kEnd && !labels.empty(); ++field) {
      if (const auto label = field_in(ByteView(labels), field); label && !label->empty()) {
        const auto type = types.empty() ? std::nullopt : field_in(ByteView(types), field);
        const std::string_view code = type.value_or(ByteView()).head(1).chars();
        add_column(file.text(*label), code == "B"   ? Meaning::boolean
                                      : code == "D" ? Meaning::day_count
                                      : code == "d" ? Meaning::time
                                                    : Meaning::text);
        fields_.push_back(field);
      }
    }
    if (columns_.empty()) {
      fail(Fault::damaged, "it lacks the record of field labels");
    }
  }

  bool is_row(const RecordEntry& entry) const override {
    return entry.category() == kData || entry.category() == kFilteredData;
  }

 private:
  enum Category : uint8_t { kLabels = 1, kData = 2, kFilteredData = 3, kTypes = 5 };
  static constexpr uint8_t kEnd = 0xFF;

  static std::string record_of(const OpenedFile& file, Category category) {
    for (const RecordEntry& entry : file.container.records) {
      if (entry.category() == category && entry.size > 0 && !entry.is_deleted()) {
        return std::string(file.reader.at(entry.offset, entry.size).chars());
      }
    }
    return {};
  }

  // Seven bytes of header, then pairs of a field number and a string.
  static std::optional<ByteView> field_in(ByteView record, uint8_t field) {
    if (!record.chars().starts_with("\xFF\xFF\xFF\x01")) {
      fail(Fault::damaged, "a record lacks MobileDB's header");
    }
    for (size_t at = 7; at < record.size() && record.u8(at) != kEnd;) {
      const ByteView text = record.from(at + 1).until('\0');
      if (record.u8(at) == field) {
        return text;
      }
      at += text.size() + 2;
    }
    return std::nullopt;
  }

  std::optional<ByteView> find(ByteView record, size_t column) const override {
    return field_in(record, fields_[column]);
  }

  std::vector<uint8_t> fields_;
};

class List final : public TextApplication {
 public:
  explicit List(const OpenedFile& file) : info_(file.container.app_info) {
    if (info_.size() < kLabels + 2 * kNameBytes) {
      fail(Fault::damaged, "it lacks the description of its fields");
    }
    for (const std::string& name :
         {file.text(name_at(kLabels)), file.text(name_at(kLabels + kNameBytes)),
          std::string("Notes"), std::string("Category")}) {
      add_column(name, Meaning::text);
    }
  }

  Value cell(ByteView record, const RecordEntry& entry, size_t column,
             ValueBuilder& values) const override {
    if (column != kCategoryColumn) {
      return TextApplication::cell(record, entry, column, values);
    }
    const ByteView category = name_at(2 + entry.category() * kNameBytes);
    return category.empty() ? Value() : values.text(category);
  }

 private:
  static constexpr size_t kNameBytes = 16;
  static constexpr size_t kLabels = 278;
  static constexpr size_t kCategoryColumn = 3;

  ByteView name_at(size_t offset) const {
    return ByteView(info_).sub(offset, kNameBytes).until('\0');
  }

  std::optional<ByteView> find(ByteView record, size_t column) const override {
    const uint8_t offset = column == kCategoryColumn ? 0 : record.u8(column);
    return offset == 0 ? std::nullopt : std::optional(record.from(offset).until('\0'));
  }

  std::string info_;
};

}  // namespace

std::unique_ptr<Application> open_jfile3(const OpenedFile& file) {
  return std::make_unique<JFile>(file, 20, false);
}
std::unique_ptr<Application> open_later_jfile(const OpenedFile& file) {
  return std::make_unique<JFile>(file, 50, true);
}
std::unique_ptr<Application> open_mobile_db(const OpenedFile& file) {
  return std::make_unique<MobileDb>(file);
}
std::unique_ptr<Application> open_list(const OpenedFile& file) {
  return std::make_unique<List>(file);
}

}  // namespace legacy::palmdb
