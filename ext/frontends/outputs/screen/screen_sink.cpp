#include "ext/frontends/outputs/screen/screen_sink.h"

#include <algorithm>

#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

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

  void end(Notes& /*notes*/) override { show_held(); }
  void abandon() override { show_held(); }
  void finish(Notes& /*notes*/) override { out_.close(); }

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

std::unique_ptr<Sink> screen_sink() { return std::make_unique<ScreenSink>(); }

}  // namespace frontend
