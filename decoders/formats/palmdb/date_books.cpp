#include "decoders/formats/palmdb/organizer.h"

namespace legacy::palmdb {
namespace {

constexpr std::string_view kWeekdays[] = {"SU", "MO", "TU", "WE", "TH", "FR", "SA"};
constexpr std::string_view kEventColumns =
    "date:date start_time:time end_time:time description note alarm_minutes:integer repeat "
    "repeat_every:integer repeat_on repeat_until:date week_start exceptions";

void read_alarm(RecordReading& record) {
  constexpr int kMinutesOfUnit[] = {1, 60, 24 * 60};
  const auto amount = static_cast<int8_t>(record.take_byte());
  const uint8_t unit = record.take_byte();
  if (amount != -1) {
    record.offer("alarm_minutes", [&](ValueBuilder& values) {
      return unit < std::size(kMinutesOfUnit)
                 ? Value::of_integer(amount * kMinutesOfUnit[unit])
                 : values.unparsed(ByteView(concat(amount, " of unit ", unit)),
                                   "a number of minutes");
    });
  }
}

void read_repeat(RecordReading& record) {
  constexpr std::string_view kKinds[] = {
      "", "daily", "weekly", "monthly_by_day", "monthly_by_date", "yearly"};
  constexpr std::string_view kWeeks[] = {"1", "2", "3", "4", "-1"};
  const ByteView bytes = record.take(8);
  const uint8_t kind = bytes.u8(0);
  const uint8_t on = bytes.u8(5);
  if (kind == 0) {
    return;
  }
  record.code("repeat", kind, kKinds);
  record.date("repeat_until", bytes.be<uint16_t>(2));
  record.integer("repeat_every", bytes.u8(4));
  if (kind == 2) {
    std::string days;
    for (size_t day = 0; day < std::size(kWeekdays); ++day) {
      days += (on >> day & 1) != 0 ? concat(days.empty() ? "" : ",", kWeekdays[day]) : "";
    }
    record.words("repeat_on", days);
    record.code("week_start", bytes.u8(6), kWeekdays);
  } else if (kind == 3) {
    record.words("repeat_on", on / 7U < std::size(kWeeks)
                                  ? concat(kWeeks[on / 7], kWeekdays[on % 7])
                                  : concat(on));
  }
}

void read_exceptions(RecordReading& record) {
  const ByteView dates = record.take(size_t{record.take_word()} * 2);
  record.offer("exceptions", [&](ValueBuilder& values) {
    std::string list;
    for (size_t at = 0; at < dates.size(); at += 2) {
      list += concat(at == 0 ? "[\"" : ",\"", packed_date_text(dates.be<uint16_t>(at)), '"');
    }
    return list.empty() ? Value() : values.keep(list + ']');
  });
}

template <bool kHasLocation>
void read_event(RecordReading& record) {
  const uint16_t start = record.take_word();
  const uint16_t end = record.take_word();
  record.time("start_time", start);
  record.time("end_time", start == UINT16_MAX ? start : end);
  record.date("date", record.take_word());
  const uint8_t flags = record.take(2).u8(0);
  for (const auto& [flag, read] :
       {std::pair{0x40, &read_alarm}, {0x20, &read_repeat}, {0x08, &read_exceptions}}) {
    if ((flags & flag) != 0) {
      read(record);
    }
  }
  for (const auto& [flag, column] :
       {std::pair{0x04, "description"}, {0x10, "note"}, {kHasLocation ? 0x02 : 0, "location"}}) {
    if ((flags & flag) != 0) {
      record.text(column, record.take_text());
    }
  }
}

}  // namespace

std::unique_ptr<Application> open_date_book(const OpenedFile& file) {
  return open_organizer(file, kEventColumns, read_event<false>);
}

std::unique_ptr<Application> open_calendar(const OpenedFile& file) {
  return open_organizer(file, concat(kEventColumns, " location"), read_event<true>);
}

}  // namespace legacy::palmdb
