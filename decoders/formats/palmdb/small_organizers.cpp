#include "decoders/base/ascii.h"
#include "decoders/formats/palmdb/organizer.h"

namespace legacy::palmdb {
namespace {

constexpr std::string_view kExpenseTypes[] = {
    "Airfare", "Breakfast", "Bus",     "Business Meals", "Car Rental",  "Dinner",  "Entertainment",
    "Fax",     "Gas",       "Gifts",   "Hotel",          "Incidentals", "Laundry", "Limo",
    "Lodging", "Lunch",     "Mileage", "Other",          "Parking",     "Postage", "Snack",
    "Subway",  "Supplies",  "Taxi",    "Telephone",      "Tips",        "Tolls",   "Train"};
constexpr std::string_view kPayments[] = {"American Express", "Cash",    "Check", "Credit Card",
                                          "MasterCard",       "Prepaid", "VISA",  "Unfiled"};

void read_texts(RecordReading& record, std::initializer_list<const char*> columns) {
  for (const char* column : columns) {
    record.text(column, record.take_text());
  }
}

void read_to_do(RecordReading& record) {
  record.date("due", record.take_word());
  const uint8_t state = record.take_byte();
  record.integer("priority", state & 0x7F);
  record.integer("done", state >> 7);
  read_texts(record, {"description", "note"});
}

void read_memo(RecordReading& record) {
  const ByteView text = record.take_text();
  record.text("title", text.until('\n'));
  record.text("text", text);
}

void read_mail(RecordReading& record) {
  const uint16_t day = record.take_word();
  const int hour = record.take_byte();
  const int minute = record.take_byte();
  record.offer("date", [&](ValueBuilder& values) {
    return day == 0 || day == kNoDate ? Value()
           : is_valid(unpacked(day)) && hour < 24 && minute < 60
               ? values.timestamp(day_of(unpacked(day)), (hour * 60 + minute) * 60'000)
               : values.unparsed(ByteView(concat(packed_date_text(day), ' ', hour, ':', minute)),
                                 "a timestamp");
  });
  const uint16_t flags = record.take_word();
  record.integer("is_read", flags >> 15);
  record.integer("priority", flags >> 10 & 3);
  read_texts(record,
             {"subject", "sender", "recipients", "cc", "bcc", "reply_to", "sent_to", "body"});
}

void read_expense(RecordReading& record) {
  record.date("date", record.take_word());
  record.code("type", record.take_byte(), kExpenseTypes);
  record.code("payment", record.take_byte(), kPayments);
  record.integer("currency", record.take(2).u8(0));
  const ByteView amount = record.take_text();
  record.offer("amount", [&](ValueBuilder& values) {
    const std::optional<Value> number = plain_number(replace_all(amount.chars(), ',', "."));
    return number           ? Value::of_real(number->number())
           : amount.empty() ? Value()
                            : values.unparsed(amount, "a number");
  });
  read_texts(record, {"vendor", "city", "attendees", "note"});
}

}  // namespace

std::unique_ptr<Application> open_to_do_list(const OpenedFile& file) {
  return open_organizer(file, "description due:date priority:integer done:boolean note",
                        read_to_do);
}

std::unique_ptr<Application> open_memo_pad(const OpenedFile& file) {
  return open_organizer(file, "title text", read_memo);
}

std::unique_ptr<Application> open_mail(const OpenedFile& file) {
  return open_organizer(file,
                        "date:timestamp sender recipients cc bcc reply_to sent_to subject body "
                        "is_read:boolean priority:integer",
                        read_mail);
}

std::unique_ptr<Application> open_expenses(const OpenedFile& file) {
  return open_organizer(
      file, "date:date type amount:real currency:integer payment vendor city attendees note",
      read_expense);
}

}  // namespace legacy::palmdb
