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

// NULL is an empty field, and empty text a pair of quotes.
class CsvSink final : public Sink {
 public:
  explicit CsvSink(const Target& target)
      : out_(target.path.empty() ? std::make_unique<Output>()
                                 : std::make_unique<Output>(target.path)),
        escapes_formulas_(target.escapes_formulas) {}

  void begin(const Heading& heading) override {
    heading_ = &heading;
    formulas_ = {};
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
      const bool is_formula = is_text && would_run_as_formula(cell.bytes);
      if (is_formula) {
        formulas_.add(heading_->fields[column], number, cell);
      }
      const auto needs_quotes = [](char c) {
        return c == ',' || c == '"' || c == '\n' || c == '\r';
      };
      if (is_formula && escapes_formulas_) {
        out += enclosed(std::string("'").append(cell.bytes), '"');
      } else if ((is_text && std::any_of(cell.bytes.begin(), cell.bytes.end(), needs_quotes)) ||
                 (cell.bytes.empty() && (is_text || cell.type == Cell::Type::blob))) {
        out += enclosed(cell.bytes, '"');
      } else {
        append_plain(cell, out);
      }
      out += column + 1 < row.size() ? "," : "\r\n";
    }
    out_->drain();
  }

  void end(Notes& notes) override {
    if (formulas_.count > 0 && !escapes_formulas_) {
      notes.warn(heading_->name, "a spreadsheet would take for a formula " + formulas_.words(),
                 "convert to .xlsx, or give --escape-formulas");
    }
  }

  // It holds one table, so it is then not published.
  void abandon() override {}
  void finish() override { out_->close(); }

 private:
  std::unique_ptr<Output> out_;
  bool escapes_formulas_;
  const Heading* heading_ = nullptr;
  Tally formulas_;
};

}  // namespace

std::unique_ptr<Sink> csv_sink(const Target& target) { return std::make_unique<CsvSink>(target); }

}  // namespace frontend
