#pragma once

#include <array>
#include <span>

#include "decoders/contract/schema.h"
#include "decoders/formats/csv/spellings.h"
#include "decoders/parts/value_builder.h"

namespace legacy::csv {

inline constexpr Option kDecimal{"decimal", Option::Kind::choice, Option::Scope::folder, ". ,"};
inline constexpr Option kDateOrder{"date_order", Option::Kind::choice, Option::Scope::folder,
                                   "dmy mdy"};

// Sees all of a column's fields, settles what they are, and then reads each.
class ColumnReading {
 public:
  explicit ColumnReading(const Options& options);

  void see(std::string_view field, uint64_t line);
  void keep_as_text() { is_kept_as_text_ = true; }
  // Throws if the column can be read in two ways, and neither it nor `all` tell which. Why it is
  // text, if most of it is not, goes to the remarks.
  Column settle(std::string name, std::span<const ColumnReading> all, const Encoding& encoding,
                std::vector<std::string>& remarks);
  Value value_of(std::string_view field, bool is_quoted, ValueBuilder& values) const;

  bool is_empty() const { return filled_ == 0; }

 private:
  struct Example {
    uint64_t line = 0;
    std::string text;
  };

  // Numbers and dates each have two spellings: with a point or a comma, and day or month first.
  struct TwoWays {
    void see(const std::array<bool, 2>& fits, bool differ, std::string_view text, uint64_t line);
    bool fits(size_t way) const { return allowed[way] && !misfits[way]; }
    bool fits_any() const { return fits(0) || fits(1); }
    // The only way that fits, if there is one.
    std::optional<size_t> proven() const;

    std::array<bool, 2> allowed = {true, true};
    std::array<std::optional<Example>, 2> misfits;
    std::optional<Example> doubt;  // it reads as two things
    uint64_t fitting = 0;          // in either way, or nearly
  };

  void see_number(std::string_view text, uint64_t line);
  void see_moment(std::string_view text, uint64_t line);
  size_t choose_way(TwoWays ColumnReading::*ways, const std::string& name,
                    std::span<const ColumnReading> all) const;
  void remark_on_text(const std::string& name, const Encoding& encoding,
                      std::vector<std::string>& remarks) const;

  struct Size {
    uint32_t whole = 0;  // with the sign
    uint32_t places = 0;
    bool has_exponent = false;
  };

  bool numbers_as_text_;
  uint64_t filled_ = 0;
  TwoWays numbers_;
  TwoWays moments_;
  std::array<Size, 2> sizes_;
  std::array<std::string, 2> spelled_;
  bool is_kept_as_text_ = false;
  bool are_truths_ = true;
  bool has_days_ = false;
  bool has_times_ = false;
  bool has_bare_times_ = false;
  bool are_dotted_ = true;
  ColumnKind kind_ = ColumnKind::text;
  size_t way_ = 0;
};

}  // namespace legacy::csv
