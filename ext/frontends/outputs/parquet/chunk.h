#pragma once

#include <optional>

#include "decoders/strict/strict_type.h"
#include "ext/frontends/outputs/parquet/dictionary.h"
#include "ext/frontends/outputs/parquet/encodings.h"
#include "ext/frontends/support/output.h"

namespace frontend::parquet {

// A column, and how Parquet stores its type.
struct Column {
  Column(std::string column_name, legacy::StrictType column_type);

  Thrift schema_element() const;

  enum Physical : uint8_t {
    kBoolean = 0,
    kInt32 = 1,
    kInt64 = 2,
    kDouble = 5,
    kBytes = 6,
    kFixedBytes = 7
  };

  std::string name;
  legacy::StrictType type;
  Physical physical = kInt64;
  size_t value_bytes = 8;  // 0 if they vary
};

// One column's part of a row group. Its pages are compressed as they fill.
class Chunk {
 public:
  // The column must outlive it.
  explicit Chunk(const Column& column)
      : column_(column), uses_dictionary_(column.physical != Column::kBoolean) {}

  // False if the column's type does not hold the value.
  bool add(legacy::Value value, Gzip& gzip);
  size_t bytes_held() const { return bytes_in_pages_ + plain_.size() + dictionary_.bytes().size(); }
  // Returns its description for the footer.
  Thrift write_to(Output& out, Gzip& gzip);
  uint64_t expanded_bytes() const { return expanded_bytes_; }

 private:
  // Most text is a short code that was met before. These spare converting it and looking it up.
  struct Recent {
    uint64_t bytes = 0;
    uint16_t number = 0;
    uint8_t size = UINT8_MAX;
  };

  bool convert(legacy::Value value);
  void store(std::string_view plain);
  void widen_bounds(std::string_view plain);
  bool is_less(std::string_view a, std::string_view b) const;
  Thrift statistics() const;
  void give_up_dictionary();
  void end_page(Gzip& gzip);
  void append_page(Gzip& gzip, bool is_dictionary, const Thrift& facts, std::string_view content,
                   std::string& out);

  const Column& column_;
  bool uses_dictionary_;
  bool has_dictionary_pages_ = false;
  Dictionary dictionary_;
  // Of the open page: 1 for each value and 0 for each NULL, and then the values, either way.
  std::vector<uint16_t> levels_;
  std::vector<uint16_t> numbers_;
  std::string plain_;

  std::vector<std::string> pages_;
  size_t bytes_in_pages_ = 0;
  uint64_t expanded_bytes_ = 0;
  uint64_t values_ = 0;
  uint64_t nulls_ = 0;
  std::optional<std::pair<std::string, std::string>> bounds_;
  bool has_long_value_ = false;  // so that the bounds are not worth their room
  std::array<Recent, 256> recent_;
  std::string scratch_;
  std::string sized_;
};

}  // namespace frontend::parquet
