#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/formats/palmdb/organizer.h"

namespace legacy::palmdb {
namespace {

constexpr std::string_view kPhoneLabels[] = {"work",  "home", "fax",   "other",
                                             "email", "main", "pager", "mobile"};
constexpr std::string_view kAddressLabels[] = {"work", "home", "other"};
constexpr std::string_view kChatLabels[] = {"other", "aim", "msn", "yahoo", "icq"};
constexpr const char* kAddressParts[] = {"address", "city", "state", "zip", "country"};
constexpr std::string_view kReadings = " last_name_reading first_name_reading company_reading";
constexpr size_t kAddressCustomLabels = 282 + 14 * 16;
constexpr size_t kContactCustomLabels = 304 + 14 * 16;

size_t nibble(uint32_t nibbles, int index) { return nibbles >> 4 * index & 15; }

// A bit for each field says whether its text is there.
class PresentTexts {
 public:
  PresentTexts(RecordReading& record, uint64_t bits) : record_(record), bits_(bits) {}

  // True if it is not empty.
  bool read(std::string_view column) {
    const ByteView text = take();
    record_.text(column, text);
    return !text.empty();
  }

  // Japanese devices put a name's reading after it.
  void read_names() {
    for (const char* column : {"last_name", "first_name", "company"}) {
      const ByteView text = take();
      const ByteView name = text.until('\1');
      record_.text(column, name);
      record_.text(concat(column, "_reading"), text.from(std::min(name.size() + 1, text.size())));
    }
  }

  // The nibble after the labels is the number of the one that the device's list shows.
  void read_labelled(const char* stem, int count, uint32_t labels,
                     std::span<const std::string_view> names) {
    for (int index = 0; index < count; ++index) {
      const ByteView text = take();
      record_.text(concat(stem, index + 1), text);
      if (!text.empty()) {
        record_.code(concat(stem, index + 1, "_label"), nibble(labels, index), names);
      }
      if (nibble(labels, count) == static_cast<size_t>(index)) {
        record_.text(concat("shown_", stem), text);
      }
    }
  }

  void read_customs(int count) {
    for (int number = 1; number <= count; ++number) {
      read(concat("custom", number));
    }
  }

 private:
  ByteView take() {
    return (std::exchange(bits_, bits_ >> 1) & 1) != 0 ? record_.take_text() : ByteView();
  }

  RecordReading& record_;
  uint64_t bits_;
};

void read_address(RecordReading& record) {
  constexpr int kPhones = 5;
  const uint32_t labels = record.take_long();
  PresentTexts texts(record, record.take_long());
  record.take_byte();
  texts.read_names();
  texts.read_labelled("phone", kPhones, labels, kPhoneLabels);
  for (const char* part : kAddressParts) {
    texts.read(part);
  }
  texts.read("title");
  texts.read_customs(4);
  texts.read("note");
}

void read_birthday_and_picture(RecordReading& record, uint32_t flags) {
  constexpr uint32_t kHasBirthday = 0x1800;
  constexpr uint32_t kHasReminder = 0x2000;
  if ((flags & kHasBirthday) != 0) {
    record.date("birthday", record.take_word());
    record.take_word();
    if ((flags & kHasReminder) != 0) {
      record.integer("birthday_reminder_days", record.take_byte());
    }
  }
  while (record.bytes_left() >= 6) {
    const bool is_picture = record.take(4).chars() == "Bd00";
    const ByteView piece = record.take(record.take_word());
    if (is_picture && piece.size() > 2) {
      record.offer("picture", [&](ValueBuilder& values) { return values.blob(piece.from(2)); });
    }
  }
}

void read_contact(RecordReading& record) {
  constexpr int kPhones = 7;
  constexpr int kBitsOfFirst = 28;
  const uint32_t phone_labels = record.take_long();
  const uint16_t address_labels = record.take_word();
  const uint16_t chat_labels = record.take_word();
  const uint32_t first = record.take_long() % (1U << kBitsOfFirst);
  const uint32_t second = record.take_long();
  record.take_byte();
  PresentTexts texts(record, first | uint64_t{second} << kBitsOfFirst);
  texts.read_names();
  texts.read("title");
  texts.read_labelled("phone", kPhones, phone_labels, kPhoneLabels);
  texts.read_labelled("im", 2, chat_labels, kChatLabels);
  texts.read("website");
  texts.read_customs(9);
  for (int index = 0; index < 3; ++index) {
    bool has_any = false;
    for (const char* part : kAddressParts) {
      has_any = texts.read(concat(part, index + 1)) || has_any;
    }
    if (has_any) {
      record.code(concat("address", index + 1, "_label"), nibble(address_labels, index),
                  kAddressLabels);
    }
  }
  texts.read("note");
  read_birthday_and_picture(record, second);
}

// `columns` once for each number, which takes the place of #.
std::string numbered(std::string_view columns, int count) {
  std::string all;
  for (int number = 1; number <= count; ++number) {
    all += ' ' + replace_all(columns, '#', std::to_string(number));
  }
  return all;
}

}  // namespace

std::unique_ptr<Application> open_address_book(const OpenedFile& file) {
  return open_organizer(
      file,
      concat("last_name first_name company title", numbered("phone# phone#_label", 5),
             " shown_phone address city state zip country", numbered("custom#", 4), " note",
             kReadings),
      read_address, kAddressCustomLabels);
}

std::unique_ptr<Application> open_contacts(const OpenedFile& file) {
  return open_organizer(
      file,
      concat("last_name first_name company title", numbered("phone# phone#_label", 7),
             " shown_phone", numbered("im# im#_label", 2), " website",
             numbered("address# city# state# zip# country# address#_label", 3),
             numbered("custom#", 9),
             " birthday:date birthday_reminder_days:integer note picture:blob", kReadings),
      read_contact, kContactCustomLabels);
}

bool is_japanese_address_book(const Signature& signature, const Container& container) {
  constexpr size_t kCountryOffset = 634;
  constexpr char kJapan = 13;
  return signature.creator == "addr" && container.app_info.size() > kCountryOffset &&
         container.app_info[kCountryOffset] == kJapan;
}

}  // namespace legacy::palmdb
