#include "ext/frontends/outputs/organizer/ical_sink.h"

#include <charconv>

#include "decoders/base/ascii.h"
#include "decoders/base/dates.h"
#include "ext/frontends/outputs/organizer/organizer_sink.h"
#include "ext/frontends/outputs/organizer/repeat.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

std::optional<int64_t> day_in(std::string_view text) {
  const std::optional<int64_t> millis = legacy::moment_in(text, Kind::date);
  return millis ? std::optional(*millis / legacy::kMillisPerDay + legacy::kDayOfUnixEpoch)
                : std::nullopt;
}

std::optional<int64_t> integer_in(std::string_view text) {
  int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number)
                                                                  : std::nullopt;
}

// A device knows no zone, so times float. An empty time makes it a date.
std::string stamp(int64_t day, std::string_view time) {
  std::string text =
      legacy::concat(legacy::date_text(legacy::date_of(day)), time.empty() ? "" : "T", time);
  std::erase_if(text, [](char c) { return c == '-' || c == ':'; });
  return text;
}

void add_moment(std::string_view name, int64_t day, std::string_view time, ContentLines& lines) {
  lines.add(legacy::concat(name, time.empty() ? ";VALUE=DATE" : ""), stamp(day, time));
}

class IcalSink final : public OrganizerSink {
 public:
  explicit IcalSink(const Target& target)
      : OrganizerSink(target,
                      "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//sqlite-legacy//" LEGACY_VERSION
                      "//EN\r\n",
                      "END:VCALENDAR\r\n") {}

 private:
  bool is_to_do() const { return field("done") != nullptr; }
  std::string identity() const override {
    return legacy::concat(is_to_do() ? "to-do\n" : "event\n", text("date"), '\n',
                          text("description"));
  }

  void write(const std::string& uid, ContentLines& lines) override {
    if (is_to_do()) {
      write_to_do(uid, lines);
    } else if (const std::optional<int64_t> day = day_in(text("date"))) {
      write_event(uid, *day, lines);
    } else {
      tell("is left out, since it has no date that exists");
    }
  }

  void tell(std::string_view words) {
    constexpr size_t kMostShown = 60;
    warn(legacy::concat(enclosed(shortened(text("description"), kMostShown), '\''),
                        field("date") != nullptr ? " of " + text("date") : "", ' ', words));
  }

  // A record does not say when it was made, and the present would make each file differ.
  void open(std::string_view component, const std::string& uid, ContentLines& lines) const {
    lines.add("BEGIN", component);
    lines.add("UID", uid);
    lines.add("DTSTAMP", "19700101T000000Z");
    lines.add("SUMMARY", escaped_text(text("description")));
    lines.add_text("DESCRIPTION", text("note"));
    lines.add_text("LOCATION", text("location"));
    add_marks(lines);
  }

  // Palm's priorities go from 1 to 5, and iCalendar's from 1 to 9.
  void write_to_do(const std::string& uid, ContentLines& lines) {
    open("VTODO", uid, lines);
    if (const std::optional<int64_t> due = day_in(text("due"))) {
      add_moment("DUE", *due, "", lines);
    } else if (!text("due").empty()) {
      tell("has no due date, since " + text("due") + " does not exist");
    }
    lines.add("PRIORITY", legacy::concat(std::clamp<int64_t>(
                              integer_in(text("priority")).value_or(0) * 2 - 1, 0, 9)));
    lines.add("STATUS", text("done") == "1" ? "COMPLETED" : "NEEDS-ACTION");
    lines.add("END", "VTODO");
  }

  std::string time_in(std::string_view column) {
    std::string time = text(column);
    if (!time.empty() && !legacy::moment_in(time, Kind::time)) {
      tell("is written without its time " + time + ", which does not exist");
      return {};
    }
    return time;
  }

  // iCalendar counts the start as an event even if the rule does not give it, so it moves to the
  // first that the rule gives.
  void write_event(const std::string& uid, int64_t date, ContentLines& lines) {
    const Repeat repeat{date, text("repeat"),
                        std::max<int64_t>(integer_in(text("repeat_every")).value_or(1), 1),
                        text("repeat_on"), text("week_start")};
    std::string rule = repeat.rule();
    const std::optional<int64_t> until = day_in(text("repeat_until"));
    if (!repeat.kind.empty() && (rule.empty() || (!until && !text("repeat_until").empty()))) {
      tell("is written as one event, since its repeat is not understood");
      rule.clear();
    }
    const std::optional<int64_t> day = rule.empty() ? date : repeat.first_day();
    if (!day || (!rule.empty() && until && *until < *day)) {
      tell("is left out, since its repeat ends before its first day");
      return;
    }
    open("VEVENT", uid, lines);
    const std::string start = time_in("start_time");
    const std::string end = start.empty() ? "" : time_in("end_time");
    add_moment("DTSTART", *day, start, lines);
    if (start.empty() || (!end.empty() && end != start)) {
      add_moment("DTEND", *day + (end <= start ? 1 : 0), end, lines);
    }
    if (!rule.empty()) {
      lines.add("RRULE", rule + (until ? ";UNTIL=" + stamp(*until, start) : ""));
      for (const std::string& item : split_at_commas(text("exceptions"))) {
        if (const auto exception =
                day_in(item.substr(std::min(item.find('"') + 1, item.size()), 10))) {
          add_moment("EXDATE", *exception, start, lines);
        }
      }
    }
    add_alarm(lines);
    lines.add("END", "VEVENT");
  }

  void add_alarm(ContentLines& lines) {
    if (const std::optional<int64_t> minutes = integer_in(text("alarm_minutes"))) {
      lines.add("BEGIN", "VALARM");
      lines.add("ACTION", "DISPLAY");
      lines.add("DESCRIPTION", escaped_text(text("description")));
      lines.add("TRIGGER", legacy::concat(*minutes >= 0 ? "-PT" : "PT", std::abs(*minutes), 'M'));
      lines.add("END", "VALARM");
    } else if (!text("alarm_minutes").empty()) {
      tell("is written without its alarm, which is not understood");
    }
  }
};

}  // namespace

std::unique_ptr<Sink> ical_sink(const Target& target) { return std::make_unique<IcalSink>(target); }

}  // namespace frontend
