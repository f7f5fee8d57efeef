#include "decoders/formats/palmdb/db_record.h"

#include "decoders/base/ascii.h"
#include "decoders/base/dates.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy::palmdb {
namespace {

// What the device's program allows.
constexpr size_t kLongestString = 256;
constexpr size_t kLongestTitle = 31;
constexpr size_t kLongestNote = 3000;
constexpr size_t kLargestRecord = 64'720;

template <class... Parts>
[[noreturn]] void cannot_hold(Parts... why) {
  fail(Fault::constraint, why...);
}

std::string blank_of(Type type) {
  constexpr char kNoHour = 24;
  constexpr char kNoResult = 13;
  const auto zeros = [](size_t count) { return std::string(count, '\0'); };
  switch (type) {
    case Type::integer:
    case Type::date:
      return zeros(4);
    case Type::real:
      return zeros(8);
    case Type::link:
      return zeros(5);
    case Type::time:
      return {kNoHour, '\0'};
    case Type::list:
      return "\xFF";
    case Type::calculated:
      return {kNoResult};
    case Type::note:
      return "";
    case Type::string:
    case Type::boolean:
    case Type::linked:
      return {'\0'};
  }
  fail(Fault::unsupported, "a field is of an unknown type, so no record can be added");
}

std::string number_bytes(Type type, Value value) {
  const std::optional<Value> number = value.is_text()     ? plain_number(value.bytes())
                                      : value.is_number() ? std::optional(value)
                                                          : std::nullopt;
  if (!number) {
    cannot_hold(value.is_null() ? "would read as 0" : "is not a number");
  }
  const std::optional<int64_t> whole = exact_integer(*number);
  if (type == Type::real) {
    if (whole && exact_integer(Value::of_real(number->number())) != whole) {
      cannot_hold("has more digits than a double holds");
    }
    return be_bytes(number->number());
  }
  if (type == Type::boolean) {
    if (!whole || *whole < 0 || *whole > 1) {
      cannot_hold("is neither 0 nor 1");
    }
    return {whole == 1 ? '\1' : '\0'};
  }
  if (!whole || *whole != static_cast<int32_t>(*whole)) {
    cannot_hold("is no integer of four bytes");
  }
  return be_bytes(static_cast<int32_t>(*whole));
}

std::string moment_bytes(Type type, Value value) {
  constexpr int64_t kMinute = 60'000;
  const std::string_view text = value.is_text() ? value.bytes() : "";
  if (type == Type::time) {
    const std::optional<int64_t> millis = parse_time(text);
    if (!millis || *millis % kMinute != 0) {
      cannot_hold("is not a time written HH:MM, with no seconds");
    }
    return {static_cast<char>(*millis / kMinute / 60), static_cast<char>(*millis / kMinute % 60)};
  }
  const std::optional<Timestamp> moment = parse_timestamp(text);
  if (!moment || moment->millis != 0) {
    cannot_hold("is not a possible date written YYYY-MM-DD");
  }
  const Date date = date_of(moment->day);
  return concat(be_bytes(static_cast<uint16_t>(date.year)), static_cast<char>(date.month),
                static_cast<char>(date.day));
}

}  // namespace

DbRecord::DbRecord(const DbFields& fields, ByteView stored, TextEncoder& encoder)
    : fields_(fields), encoder_(encoder) {
  if (!stored.empty()) {
    take_apart(stored);
    return;
  }
  for (const DbFields::Field& field : fields.fields) {
    parts_.push_back({blank_of(field.type)});
  }
}

// A note's body may lie after a later field, whose bytes then end there.
void DbRecord::take_apart(ByteView stored) {
  std::vector<size_t> bodies;
  parts_.resize(fields_.fields.size());
  for (size_t field = 0; field < parts_.size(); ++field) {
    if (ByteView bytes = fields_.span_of(stored, field); fields_.fields[field].type == Type::note) {
      parts_[field].bytes = take_string(bytes).chars();
      if (const size_t body = bytes.size() >= 2 ? bytes.be<uint16_t>(0) : 0; body != 0) {
        parts_[field].body = stored.from(body).until('\0').chars();
        bodies.push_back(body);
      }
    }
  }
  for (size_t field = 0; field < parts_.size(); ++field) {
    if (ByteView bytes = fields_.span_of(stored, field); fields_.fields[field].type != Type::note) {
      const auto start = static_cast<size_t>(bytes.data() - stored.data());
      for (const size_t body : bodies) {
        bytes = body > start ? bytes.head(body - start) : bytes;
      }
      parts_[field].bytes = bytes.chars();
    }
  }
}

std::string DbRecord::text_for(Value value, size_t most_bytes) const {
  if (value.kind() == Value::Kind::blob) {
    cannot_hold("is not text");
  }
  const std::string text(value.is_number() ? number_text(value)
                         : value.is_text() ? value.bytes()
                                           : "");
  std::string stored;
  if (text.find('\0') != std::string::npos || !encoder_.encode(text, stored)) {
    cannot_hold("holds a NUL, or a character that ", encoder_.encoding().name(), " lacks");
  }
  if (stored.size() > most_bytes) {
    cannot_hold("is too long: ", stored.size(), " bytes, where DB allows ", most_bytes);
  }
  return stored;
}

std::string DbRecord::bytes_for(const DbFields::Field& field, Value value) const {
  const bool is_blank = value.is_null() || (value.is_text() && value.bytes().empty());
  switch (field.type) {
    case Type::string:
      return text_for(value, kLongestString) + '\0';
    case Type::boolean:
    case Type::integer:
    case Type::real:
      return number_bytes(field.type, value);
    case Type::date:
    case Type::time:
      return is_blank ? blank_of(field.type) : moment_bytes(field.type, value);
    case Type::list: {
      const auto choice =
          std::find(field.choices.begin(), field.choices.end(), text_for(value, kLargestRecord));
      if (choice == field.choices.end() && !is_blank) {
        cannot_hold("is none of the list's items");
      }
      return value.is_null() || choice == field.choices.end()
                 ? blank_of(field.type)
                 : std::string{static_cast<char>(choice - field.choices.begin())};
    }
    default:
      cannot_hold("cannot be set, since only the device works out a link or a calculated field");
  }
}

// A title that is only the body's start follows the body.
void DbRecord::set_note(Part& note, Value value) const {
  const bool has_own_title = !note.body.empty() && !note.body.starts_with(note.bytes);
  note.body = text_for(value, kLongestNote);
  if (!has_own_title || note.body.empty()) {
    std::u32string start =
        code_points(to_utf8(ByteView(note.body).until('\n'), encoder_.encoding()));
    start.resize(std::min(start.size(), kLongestTitle));
    while (encoder_.encode(utf8_of(start), note.bytes) && note.bytes.size() > kLongestTitle) {
      start.pop_back();
    }
  }
}

void DbRecord::set(DbFields::ColumnSource column, Value value) {
  const DbFields::Field& field = fields_.fields[column.field];
  Part& part = parts_[column.field];
  if (column.title) {
    part.bytes = text_for(value, kLongestTitle);
  } else if (field.type == Type::note) {
    set_note(part, value);
  } else {
    part.bytes = bytes_for(field, value);
  }
  size_t size = 0;
  for (size_t place = 0; const Part& each : parts_) {
    size += 2 + each.bytes.size() +
            (fields_.fields[place++].type == Type::note ? 4 + each.body.size() : 0);
  }
  if (size > kLargestRecord) {
    cannot_hold("makes the record longer than the ", kLargestRecord, " bytes that a device holds");
  }
}

std::string DbRecord::bytes() const {
  std::string record(parts_.size() * 2, '\0');
  for (size_t place = 0; const Part& part : parts_) {
    overwrite(record, place * 2, be_bytes(static_cast<uint16_t>(record.size())));
    record += part.bytes;
    if (fields_.fields[place++].type == Type::note) {
      const size_t body = part.body.empty() ? 0 : record.size() + 3;
      record += concat('\0', be_bytes(static_cast<uint16_t>(body)),
                       part.body.empty() ? "" : part.body + '\0');
    }
  }
  return record;
}

}  // namespace legacy::palmdb
