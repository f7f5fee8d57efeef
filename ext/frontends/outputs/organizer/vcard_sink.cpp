#include "ext/frontends/outputs/organizer/vcard_sink.h"

#include "decoders/base/ascii.h"
#include "ext/frontends/outputs/organizer/organizer_sink.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

using legacy::concat;

std::string_view telephone_type(std::string_view label) {
  constexpr std::pair<std::string_view, std::string_view> kTypes[] = {
      {"work", "WORK"}, {"home", "HOME"},   {"fax", "FAX"},
      {"main", "MAIN"}, {"pager", "PAGER"}, {"mobile", "CELL"}};
  for (const auto& [known, type] : kTypes) {
    if (label == known) {
      return type;
    }
  }
  return "VOICE";
}

bool is_east_asian(std::string_view name) {
  constexpr char32_t kFirstOfThoseScripts = 0x2E80;
  return !name.empty() && take_character(name) >= kFirstOfThoseScripts;
}

class VcardSink final : public OrganizerSink {
 public:
  explicit VcardSink(const Target& target) : OrganizerSink(target, "", "") {}

 private:
  std::string identity() const override {
    return concat("card\n", text("last_name"), '\n', text("first_name"), '\n', text("company"));
  }

  void write(const std::string& uid, ContentLines& lines) override {
    lines.add("BEGIN", "VCARD");
    lines.add("VERSION", "3.0");
    lines.add("UID", uid);
    add_names(lines);
    add_phones(lines);
    for (const char* number : {"", "1", "2", "3"}) {
      add_address(number, lines);
    }
    for (const char* column : {"im1", "im2"}) {
      const std::string service = text(concat(column, "_label"));
      lines.add_text(legacy::lists_word("aim msn yahoo icq", service)
                         ? "X-" + legacy::uppered(service)
                         : "X-PALM-IM",
                     text(column));
    }
    std::string note = text("note");
    add_website(note, lines);
    add_birthday(note, lines);
    add_custom_fields(note, lines);
    lines.add_text("NOTE", note);
    if (const std::string picture = text("picture"); !picture.empty()) {
      lines.add("PHOTO;ENCODING=b;TYPE=JPEG", base64(picture));
    }
    add_marks(lines);
    lines.add("END", "VCARD");
  }

  // A card must have a name to show, so failing all else its first value serves.
  void add_names(ContentLines& lines) const {
    const std::string last = text("last_name");
    const std::string first = text("first_name");
    const bool has_name = !last.empty() || !first.empty();
    std::string shown(
        legacy::trimmed(is_east_asian(last) ? last + ' ' + first : first + ' ' + last));
    for (const char* column : {"company", "shown_phone", "phone1", "title"}) {
      shown = shown.empty() ? text(column) : shown;
    }
    lines.add("N", escaped_text(last) + ';' + escaped_text(first) + ";;;");
    lines.add_text("FN", shown.empty() ? "Unnamed" : shown);
    lines.add_text("ORG", text("company"));
    lines.add_text("X-ABShowAs", !has_name && !text("company").empty() ? "COMPANY" : "");
    lines.add_text("TITLE", text("title"));
    lines.add_text("SORT-STRING", text(has_name ? "last_name_reading" : "company_reading"));
    lines.add_text("X-PHONETIC-LAST-NAME", text("last_name_reading"));
    lines.add_text("X-PHONETIC-FIRST-NAME", text("first_name_reading"));
    lines.add_text("X-PHONETIC-ORG", text("company_reading"));
  }

  void add_phones(ContentLines& lines) const {
    std::string shown = text("shown_phone");
    for (int number = 1; field(concat("phone", number)) != nullptr; ++number) {
      const std::string value = text(concat("phone", number));
      const std::string label = text(concat("phone", number, "_label"));
      lines.add_text(concat(label == "email" ? "EMAIL;TYPE=INTERNET"
                                             : concat("TEL;TYPE=", telephone_type(label)),
                            value == shown ? ",PREF" : ""),
                     value);
      shown = value == shown ? "" : shown;
    }
  }

  void add_address(std::string_view number, ContentLines& lines) const {
    std::string parts = ";";
    for (const char* column : {"address", "city", "state", "zip", "country"}) {
      parts += ';' + escaped_text(text(concat(column, number)));
    }
    const std::string label = text(concat("address", number, "_label"));
    if (parts != ";;;;;;") {
      lines.add(
          legacy::lists_word("work home", label) ? "ADR;TYPE=" + legacy::uppered(label) : "ADR",
          parts);
    }
  }

  static void add_to_note(std::string_view label, std::string_view value, std::string& note) {
    note += value.empty() ? "" : concat(note.empty() ? "" : "\n", label, ": ", value);
  }

  // A URL is not escaped, so other text cannot go there.
  void add_website(std::string& note, ContentLines& lines) const {
    const std::string site = text("website");
    if (site.empty() || std::any_of(site.begin(), site.end(), [](char c) {
          return static_cast<uint8_t>(c) <= ' ' || legacy::is_one_of(c, "\\,;\x7F");
        })) {
      add_to_note("Website", site, note);
    } else {
      lines.add("URL", site);
    }
  }

  void add_birthday(std::string& note, ContentLines& lines) const {
    if (const std::string day = text("birthday"); legacy::moment_in(day, Kind::date)) {
      lines.add("BDAY", day);
    } else {
      add_to_note("Birthday", day, note);
    }
    lines.add_text("X-PALM-BIRTHDAY-REMINDER-DAYS", text("birthday_reminder_days"));
  }

  // Phones drop the properties that they do not know, so the note has these too.
  void add_custom_fields(std::string& note, ContentLines& lines) const {
    for (int number = 1; field(concat("custom", number)) != nullptr; ++number) {
      const Field* const custom = field(concat("custom", number));
      lines.add_text(concat("X-PALM-CUSTOM", number), text(custom->name));
      add_to_note(custom->caption.empty() ? concat("Custom ", number) : custom->caption,
                  text(custom->name), note);
    }
  }
};

}  // namespace

std::unique_ptr<Sink> vcard_sink(const Target& target) {
  return std::make_unique<VcardSink>(target);
}

}  // namespace frontend
