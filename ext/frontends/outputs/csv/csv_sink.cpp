#include "ext/frontends/outputs/csv/csv_sink.h"

#include <algorithm>

#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

bool would_run_as_formula(std::string_view text) {
  return !text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos &&
         !legacy::digits_in(text);
}

// Much of Europe's spreadsheets split at semicolons. Our quotes then lie inside their cells, so a
// cell also starts after a semicolon or a line break in a value.
bool starts_formula_within(std::string_view text, size_t at) {
  const std::string_view rest = text.substr(at + 1);
  const std::string_view cell = rest.substr(0, rest.find_first_of(";\t\r\n"));
  return std::string_view(";\t\n").find(text[at]) != std::string_view::npos &&
         would_run_as_formula(cell.substr(std::min(cell.find_first_not_of('"'), cell.size())));
}

std::string with_formulas_escaped(std::string_view text) {
  std::string escaped = would_run_as_formula(text) ? "'" : "";
  for (size_t at = 0; at < text.size(); ++at) {
    (escaped += text[at]) += starts_formula_within(text, at) ? "'" : "";
  }
  return escaped;
}

// Lists in memos often start their lines with a dash, so those give no warning.
bool has_formula_after_semicolon(std::string_view text) {
  size_t at = text.find(';');
  while (at != std::string_view::npos && !starts_formula_within(text, at)) {
    at = text.find(';', at + 1);
  }
  return at != std::string_view::npos;
}

// NULL is an empty field, and empty text a pair of quotes.
class CsvSink final : public Sink {
 public:
  explicit CsvSink(const Target& target)
      : out_(std::make_unique<Output>(target.path)),
        style_(target.csv),
        is_file_(!target.path.empty()) {
    out_->pending = style_.has_bom ? "\xEF\xBB\xBF" : "";
  }

  void begin(const Heading& heading) override {
    heading_ = &heading;
    formulas_ = {};
    empty_lines_ = 0;
    std::vector<Cell> names;
    for (const Field& field : heading.fields) {
      names.push_back({Cell::Type::text, 0, 0, field.name});
    }
    add(names, 0);
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    std::string& out = out_->pending;
    for (size_t column = 0; column < row.size(); ++column) {
      const Cell& cell = row[column];
      const Field& field = heading_->fields[column];
      if (style_.decimal_mark != '.' && number > 0 && is_number(cell, field)) {
        std::string digits = plain_text(cell);
        std::replace(digits.begin(), digits.end(), '.', style_.decimal_mark);
        out += digits.find(style_.delimiter) != std::string::npos ? enclosed(digits, '"') : digits;
      } else if (cell.type == Cell::Type::text) {
        add_text(cell, field, number);
      } else if (cell.type == Cell::Type::blob && cell.bytes.empty()) {
        out += "\"\"";
      } else {
        append_plain(cell, out);
      }
      empty_lines_ += row.size() == 1 && cell.type == Cell::Type::null ? 1 : 0;
      out += column + 1 < row.size() ? std::string_view(&style_.delimiter, 1) : "\r\n";
    }
    out_->drain();
  }

  void end(Notes& notes) override {
    if (formulas_.count > 0 && !style_.escapes_formulas) {
      notes.warn(heading_->name, "a spreadsheet would take for a formula " + formulas_.words(),
                 "convert to .xlsx, or give --escape-formulas");
    }
    if (empty_lines_ > 0 && is_file_) {
      notes.warn(heading_->name,
                 "it has one column, so each NULL is an empty line, which pandas and others skip; "
                 "there are " +
                     std::to_string(empty_lines_) + ", and any other format keeps them");
    }
  }

  // It holds one table, so it is then not published.
  void abandon() override {}
  void finish(Notes& /*notes*/) override { out_->close(); }

 private:
  static bool is_number(const Cell& cell, const Field& field) {
    return cell.type == Cell::Type::real ||
           (cell.type == Cell::Type::text && !field.number_type.empty() &&
            legacy::digits_in(cell.bytes));
  }

  void add_text(const Cell& cell, const Field& field, uint64_t number) {
    const std::string_view text = cell.bytes;
    const auto needs_quotes = [this](char c) {
      return c == style_.delimiter || c == '"' || c == '\n' || c == '\r';
    };
    const bool is_plain = std::none_of(text.begin(), text.end(), [this](char c) {
      return c == style_.delimiter || c == '"' || c == ';' || static_cast<uint8_t>(c) <= '\r';
    });
    if (would_run_as_formula(text) || (!is_plain && has_formula_after_semicolon(text))) {
      formulas_.add(field, number, cell);
    }
    if (style_.escapes_formulas && (!is_plain || would_run_as_formula(text)) &&
        with_formulas_escaped(text) != text) {
      out_->pending += enclosed(with_formulas_escaped(text), '"');
    } else if ((!is_plain && std::any_of(text.begin(), text.end(), needs_quotes)) || text.empty() ||
               (heading_->fields.size() == 1 &&
                text == "\\.")) {  // the last ends PostgreSQL's COPY
      out_->pending += enclosed(text, '"');
    } else {
      out_->pending += text;
    }
  }

  std::unique_ptr<Output> out_;
  CsvStyle style_;
  const Heading* heading_ = nullptr;
  Tally formulas_;
  uint64_t empty_lines_ = 0;
  bool is_file_;
};

}  // namespace

std::unique_ptr<Sink> csv_sink(const Target& target) { return std::make_unique<CsvSink>(target); }

}  // namespace frontend
