#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "decoders/contract/structure.h"
#include "decoders/contract/table.h"
#include "decoders/formats/palmdb/container.h"
#include "decoders/formats/palmdb/db_fields.h"
#include "decoders/parts/value_builder.h"

namespace legacy::palmdb {

inline constexpr Option kView{"view", Option::Kind::name, Option::Scope::table};

// How one Palm application lays out its fields inside the container.
class Application {
 public:
  Application() = default;
  Application(const Application&) = delete;
  Application& operator=(const Application&) = delete;
  virtual ~Application() = default;

  const std::vector<Column>& columns() const { return columns_; }
  virtual void describe(Structure& /*structure*/, const Encoding& /*encoding*/) const {}
  // Null for all but DB.
  virtual const DbFields* db_fields() const { return nullptr; }
  // False for records that describe the table.
  virtual bool is_row(const RecordEntry& /*entry*/) const { return true; }
  // The undecoded text of a column, where the cell is exactly that text.
  virtual std::optional<ByteView> stored_text(ByteView record, size_t column) const = 0;
  virtual Value cell(ByteView record, const RecordEntry& entry, size_t column,
                     ValueBuilder& values) const = 0;

 protected:
  std::vector<Column> columns_;
};

struct OpenedFile {
  const Container& container;
  Reader& reader;
  const Encoding& encoding;
  const Options& options;

  ByteView app_info() const { return ByteView(container.app_info); }
  std::string text(ByteView stored) const { return to_utf8(stored.until('\0'), encoding); }
};

std::unique_ptr<Application> open_pilot_db(const OpenedFile& file);
std::unique_ptr<Application> open_jfile3(const OpenedFile& file);
std::unique_ptr<Application> open_later_jfile(const OpenedFile& file);
std::unique_ptr<Application> open_mobile_db(const OpenedFile& file);
std::unique_ptr<Application> open_list(const OpenedFile& file);

// The built-in applications.
std::unique_ptr<Application> open_address_book(const OpenedFile& file);
std::unique_ptr<Application> open_contacts(const OpenedFile& file);
std::unique_ptr<Application> open_date_book(const OpenedFile& file);
std::unique_ptr<Application> open_calendar(const OpenedFile& file);
std::unique_ptr<Application> open_to_do_list(const OpenedFile& file);
std::unique_ptr<Application> open_memo_pad(const OpenedFile& file);
std::unique_ptr<Application> open_mail(const OpenedFile& file);
std::unique_ptr<Application> open_expenses(const OpenedFile& file);
bool is_japanese_address_book(const Signature& signature, const Container& container);

}  // namespace legacy::palmdb
