#include "ext/frontends/outputs/json/json_sink.h"

#include <cmath>

#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

void append_json_text(std::string_view text, std::string& out) {
  out += '"';
  while (!text.empty()) {
    const std::string_view before = text;
    if (const char32_t character = take_character(text);
        is_control(character) || character == U'\uFFFD') {
      append_hex(std::string{static_cast<char>(character >> 8), static_cast<char>(character)},
                 out += "\\u");
    } else {
      (out += character == '"' || character == '\\' ? "\\" : "") +=
          before.substr(0, before.size() - text.size());
    }
  }
  out += '"';
}

// An array of objects. After an error it stays open, so that no parser takes it for whole.
class JsonSink final : public Sink {
 public:
  void begin(const Heading& heading) override {
    DistinctNames names(std::string::npos);
    keys_.clear();
    for (const Field& field : heading.fields) {
      append_json_text(names.claim(field.name), keys_.emplace_back());
    }
    out_.pending += '[';
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    std::string& out = out_.pending += number > 1 ? ",\n{" : "{";
    for (size_t column = 0; column < row.size(); ++column) {
      const Cell& cell = row[column];
      (out += keys_[column]) += ':';
      if (cell.type == Cell::Type::text || cell.type == Cell::Type::blob) {
        append_json_text(plain_text(cell), out);
      } else if (cell.type == Cell::Type::null || std::isinf(cell.real)) {
        out += cell.real == 0 ? "null" : cell.real > 0 ? "9e999" : "-9e999";
      } else {
        append_plain(cell, out);
      }
      out += column + 1 < row.size() ? ',' : '}';
    }
    out_.drain();
  }

  void end(Notes& /*notes*/) override { out_.pending += "]\n"; }
  void abandon() override {}
  void finish(Notes& /*notes*/) override { out_.close(); }

 private:
  Output out_;
  std::vector<std::string> keys_;
};

}  // namespace

std::unique_ptr<Sink> json_sink() { return std::make_unique<JsonSink>(); }

}  // namespace frontend
