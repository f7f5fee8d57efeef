#include <algorithm>
#include <cmath>

#include "ext/frontends/common/output.h"
#include "ext/frontends/common/sink.h"
#include "ext/frontends/common/text.h"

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

  bool end(Report& /*report*/) override {
    out_.pending += "]\n";
    return true;
  }
  void abandon() override {}
  void finish() override { out_.close(); }

 private:
  Output out_;
  std::vector<std::string> keys_;
};

size_t screen_width(std::string_view text) {
  size_t width = 0;
  while (!text.empty()) {
    const char32_t character = take_character(text);
    const auto in = [character](char32_t first, char32_t last) {
      return character >= first && character <= last;
    };
    const bool is_wide =
        in(0x2E80, 0xD7A3) || in(0xF900, 0xFAFF) || in(0xFF01, 0xFF60) || in(0x1F300, 0x3FFFF);
    width += is_wide ? 2 : in(0x300, 0x36F) ? 0 : 1;
  }
  return width;
}

// No value is cut.
class ScreenSink final : public Sink {
 public:
  void begin(const Heading& heading) override {
    widths_.assign(heading.fields.size(), 0);
    held_.assign(2, {});
    for (const Field& field : heading.fields) {
      held_[0].push_back({harmless(field.name)});
    }
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    std::vector<Shown>& line = held_.emplace_back();
    for (const Cell& cell : row) {
      line.push_back({harmless(plain_text(cell)),
                      cell.type == Cell::Type::integer || cell.type == Cell::Type::real});
    }
    if (number % kRowsHeldBack == 0) {
      show_held();
    }
  }

  bool end(Report& /*report*/) override {
    show_held();
    return true;
  }
  void abandon() override { show_held(); }
  void finish() override { out_.close(); }

 private:
  struct Shown {
    std::string text;
    bool is_number = false;
  };

  // An empty line stands for the rule under the names.
  void show_held() {
    constexpr size_t kWidest = 60;
    for (const std::vector<Shown>& line : held_) {
      for (size_t column = 0; column < line.size(); ++column) {
        widths_[column] =
            std::max(widths_[column], std::min(screen_width(line[column].text), kWidest));
      }
    }
    for (const std::vector<Shown>& line : held_) {
      std::string text;
      for (size_t column = 0; column < widths_.size(); ++column) {
        const Shown shown = line.empty() ? Shown{std::string(widths_[column], '-')} : line[column];
        const std::string gap(widths_[column] - std::min(widths_[column], screen_width(shown.text)),
                              ' ');
        (text += shown.is_number ? gap + shown.text : shown.text + gap) += "  ";
      }
      (out_.pending += text.erase(text.find_last_not_of(' ') + 1)) += '\n';
      out_.drain();
    }
    held_.clear();
  }

  Output out_;
  std::vector<size_t> widths_;
  std::vector<std::vector<Shown>> held_;
};

}  // namespace

std::unique_ptr<Sink> json_sink() { return std::make_unique<JsonSink>(); }
std::unique_ptr<Sink> screen_sink() { return std::make_unique<ScreenSink>(); }

}  // namespace frontend
