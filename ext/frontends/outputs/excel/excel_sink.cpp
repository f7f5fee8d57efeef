#include "ext/frontends/outputs/excel/excel_sink.h"

#include <algorithm>
#include <cmath>

#include "decoders/base/dates.h"
#include "ext/frontends/outputs/excel/workbook.h"
#include "ext/frontends/rows/typed.h"

namespace frontend {
namespace {

// Excel counts days from the end of 1899, and takes 1900 for a leap year.
constexpr double kSerialOf1970 = 25'569;
constexpr double kFirstRightSerial = 61;
// It shows fifteen digits, and rounds a longer number once the cell is edited.
constexpr size_t kDigitsShown = 15;
constexpr double kLeastOfSixteenDigits = 1e15;

class ExcelSink final : public Sink {
 public:
  explicit ExcelSink(const Target& target) : book_(target.path) {}

  void begin(const Heading& heading) override {
    heading_ = &heading;
    sheets_before_ = book_.sheet_count();
    as_text_ = cut_ = {};
    sheets_.clear();
    begin_sheet();
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    if (book_.is_sheet_full()) {
      book_.end_sheet();
      begin_sheet();
    }
    book_.begin_row();
    for (size_t column = 0; column < row.size(); ++column) {
      const Cell& cell = row[column];
      const Field& field = heading_->fields[column];
      if (cell.type == Cell::Type::null || add_typed(column, typed(cell, field))) {
        continue;
      }
      if (cell.type != Cell::Type::blob &&
          (cell.type != Cell::Type::text ||
           (field.kind != Kind::text && field.kind != Kind::any))) {
        as_text_.add(field, number, cell);
      }
      const std::string text = plain_text(cell);
      const std::string_view kept = cut_to_units(text, Workbook::kLongestText);
      if (kept.size() < text.size()) {
        cut_.add(field, number, cell);
      }
      book_.add_text(column, kept);
    }
    book_.end_row();
  }

  void end(Notes& notes) override {
    book_.end_sheet();
    const std::string& name = heading_->name;
    if (sheets_ != name) {
      notes.warn(name, "its rows are on " + counted(book_.sheet_count() - sheets_before_, "sheet") +
                           ": " + sheets_);
    }
    if (as_text_.count > 0) {
      notes.warn(name, "Excel has no exact number or date for " + as_text_.words() +
                           "; such cells are text");
    }
    if (cut_.count > 0) {
      notes.fail(name, "Excel's limit of 32,767 characters cuts " + cut_.words() +
                           "; any other format keeps them whole");
    }
  }

  void abandon() override { book_.keep_sheets(sheets_before_); }
  void finish(Notes& /*notes*/) override { book_.close(); }

 private:
  using Style = Workbook::Style;

  void begin_sheet() {
    std::vector<size_t> widths;
    for (const Field& field : heading_->fields) {
      const bool is_long = field.kind == Kind::text || field.kind == Kind::timestamp;
      widths.push_back(std::clamp<size_t>(field.name.size() + 3, is_long ? 20 : 13, 60));
    }
    sheets_ += (sheets_.empty() ? "" : ", ") + book_.begin_sheet(heading_->name, widths);
    book_.begin_row();
    for (size_t column = 0; column < widths.size(); ++column) {
      book_.add_text(column, heading_->fields[column].name, Style::heading);
    }
    book_.end_row();
  }

  bool add_number(size_t column, double number, Style style = Style::plain) {
    const std::string digits = plain_text({Cell::Type::real, 0, number});
    book_.add_number(
        column,
        std::string_view(digits).substr(0, digits.size() - (digits.ends_with(".0") ? 2 : 0)),
        style);
    return true;
  }

  bool add_moment(size_t column, int64_t millis, Style style) {
    const double days = static_cast<double>(millis) / static_cast<double>(legacy::kMillisPerDay);
    const bool is_time = style == Style::time;
    return (is_time || days + kSerialOf1970 >= kFirstRightSerial) &&
           add_number(column, is_time ? days : days + kSerialOf1970, style);
  }

  // False if the cell must be text.
  bool add_typed(size_t column, const Typed& value) {
    switch (value.type) {
      case Typed::Type::truth:
        book_.add_truth(column, value.count == 1);
        return true;
      case Typed::Type::integer: {
        const auto number = static_cast<double>(value.count);
        return std::abs(number) < kLeastOfSixteenDigits && add_number(column, number);
      }
      case Typed::Type::real: {
        const bool is_long_code =
            value.is_written_out && std::abs(value.real) >= kLeastOfSixteenDigits;
        return !value.is_rounded && !is_long_code && value.significant_digits <= kDigitsShown &&
               (value.real == 0 || std::isnormal(value.real)) && add_number(column, value.real);
      }
      case Typed::Type::date:
        return add_moment(column, value.count, Style::date);
      case Typed::Type::time:
        return add_moment(column, value.count, Style::time);
      case Typed::Type::timestamp:
        return add_moment(column, value.count, Style::timestamp);
      default:
        return false;
    }
  }

  Workbook book_;
  const Heading* heading_ = nullptr;
  size_t sheets_before_ = 0;
  std::string sheets_;  // the table's
  Tally as_text_;
  Tally cut_;
};

}  // namespace

std::unique_ptr<Sink> excel_sink(const Target& target) {
  return std::make_unique<ExcelSink>(target);
}

}  // namespace frontend
