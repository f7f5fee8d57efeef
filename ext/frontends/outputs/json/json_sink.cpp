#include "ext/frontends/outputs/json/json_sink.h"

#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// JSON allows no plus, no zeros in front, and no point without digits on both sides.
void append_json_number(const legacy::Decimal& number, std::string& out) {
  const size_t first = number.whole.find_first_not_of('0');
  out.append(number.negative ? "-" : "")
      .append(first != std::string_view::npos ? number.whole.substr(first) : "0")
      .append(number.fraction.empty() ? "" : ".")
      .append(number.fraction)
      .append(number.exponent);
}

// After an error the array stays open, so that no parser takes it for whole.
class JsonSink final : public Sink {
 public:
  JsonSink(const Target& target, bool is_array)
      : out_(target.path), is_array_(is_array), keeps_digits_(target.keeps_digits) {}

  void begin(const Heading& heading) override {
    heading_ = &heading;
    DistinctNames names(std::string::npos);
    keys_.clear();
    for (const Field& field : heading.fields) {
      append_json_text(names.claim(field.name), keys_.emplace_back());
    }
    out_.pending += is_array_ ? "[" : "";
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    std::string& out = out_.pending += is_array_ && number > 1 ? ",\n{" : "{";
    for (size_t column = 0; column < row.size(); ++column) {
      append_value(row[column], heading_->fields[column], (out += keys_[column]) += ':');
      out += column + 1 < row.size() ? "," : is_array_ ? "}" : "}\n";
    }
    out_.drain();
  }

  void end(Notes& /*notes*/) override { out_.pending += is_array_ ? "]\n" : ""; }
  void abandon() override {}
  void finish(Notes& /*notes*/) override { out_.close(); }

 private:
  void append_value(const Cell& cell, const Field& field, std::string& out) const {
    const bool may_be_digits =
        cell.type == Cell::Type::text && !field.number_type.empty() && !keeps_digits_;
    if (const auto digits = may_be_digits ? legacy::digits_in(cell.bytes) : std::nullopt) {
      append_json_number(*digits, out);
    } else if ((field.kind == Kind::boolean || field.marks_deleted) &&
               cell.type == Cell::Type::integer &&
               legacy::is_of_kind(value_of(cell), Kind::boolean)) {
      out += cell.integer != 0 ? "true" : "false";
    } else {
      append_json(cell, out);
    }
  }

  Output out_;
  bool is_array_;
  bool keeps_digits_;
  const Heading* heading_ = nullptr;
  std::vector<std::string> keys_;
};

}  // namespace

std::unique_ptr<Sink> json_sink() { return std::make_unique<JsonSink>(Target(), true); }

std::unique_ptr<Sink> json_lines_sink(const Target& target) {
  return std::make_unique<JsonSink>(target, false);
}

}  // namespace frontend
