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
        escapes_formulas_(target.escapes_formulas),
        is_file_(!target.path.empty()) {}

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
      const bool is_text = cell.type == Cell::Type::text;
      const auto is_special = [](char c) {
        return c == ',' || c == '"' || c == ';' || static_cast<uint8_t>(c) <= '\r';
      };
      const bool is_plain =
          !is_text || std::none_of(cell.bytes.begin(), cell.bytes.end(), is_special);
      if (is_text && (would_run_as_formula(cell.bytes) ||
                      (!is_plain && has_formula_after_semicolon(cell.bytes)))) {
        formulas_.add(heading_->fields[column], number, cell);
      }
      if (is_text && escapes_formulas_ && (!is_plain || would_run_as_formula(cell.bytes)) &&
          with_formulas_escaped(cell.bytes) != cell.bytes) {
        out += enclosed(with_formulas_escaped(cell.bytes), '"');
      } else if ((!is_plain && cell.bytes.find_first_of(",\"\n\r") != std::string_view::npos) ||
                 (cell.bytes.empty() && (is_text || cell.type == Cell::Type::blob)) ||
                 (row.size() == 1 && cell.bytes == "\\.")) {  // the last ends PostgreSQL's COPY
        out += enclosed(cell.bytes, '"');
      } else {
        append_plain(cell, out);
      }
      empty_lines_ += row.size() == 1 && cell.type == Cell::Type::null ? 1 : 0;
      out += column + 1 < row.size() ? "," : "\r\n";
    }
    out_->drain();
  }

  void end(Notes& notes) override {
    if (formulas_.count > 0 && !escapes_formulas_) {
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
  std::unique_ptr<Output> out_;
  bool escapes_formulas_;
  const Heading* heading_ = nullptr;
  Tally formulas_;
  uint64_t empty_lines_ = 0;
  bool is_file_;
};

}  // namespace

std::unique_ptr<Sink> csv_sink(const Target& target) { return std::make_unique<CsvSink>(target); }

}  // namespace frontend
