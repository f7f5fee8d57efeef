#pragma once

#include <string>
#include <string_view>

// The text that vCard and iCalendar share.
namespace frontend {

// For a value of the type TEXT. Control characters, which it cannot hold, become U+FFFD.
std::string escaped_text(std::string_view text);
std::string base64(std::string_view bytes);

class ContentLines {
 public:
  // The value is as it will be written. A long line is folded between characters.
  void add(std::string_view name, std::string_view value);
  // Likewise, but it is escaped; and there is no line for empty text.
  void add_text(std::string_view name, std::string_view text);

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace frontend
