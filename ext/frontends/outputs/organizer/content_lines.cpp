#include "ext/frontends/outputs/organizer/content_lines.h"

#include "decoders/base/ascii.h"
#include "decoders/base/error.h"
#include "ext/frontends/support/text.h"

namespace frontend {

std::string escaped_text(std::string_view text) {
  std::string out;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '\n' || c == '\r') {
      out += text.substr(at).starts_with("\r\n") ? "" : "\\n";
    } else if ((static_cast<uint8_t>(c) < ' ' && c != '\t') || c == '\x7F') {
      out += "\uFFFD";
    } else {
      (out += legacy::is_one_of(c, "\\,;") ? "\\" : "") += c;
    }
  }
  return out;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string out;
  for (size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    uint32_t bits = 0;
    for (size_t place = 0; place < 3; ++place) {
      bits = bits << 8 | (place < group.size() ? static_cast<uint8_t>(group[place]) : 0U);
    }
    for (size_t place = 0; place < 4; ++place) {
      out += place <= group.size() ? kDigits[bits >> (18 - 6 * place) & 63] : '=';
    }
  }
  return out;
}

void ContentLines::add(std::string_view name, std::string_view value) {
  constexpr size_t kLongestLine = 75;
  const std::string line = legacy::concat(name, ':', value);
  size_t room = kLongestLine;
  for (std::string_view rest = line; !rest.empty(); room = kLongestLine - 1) {
    const std::string_view piece = cut_to_bytes(rest, room);
    rest.remove_prefix(piece.size());
    text_.append(piece).append(rest.empty() ? "\r\n" : "\r\n ");
  }
}

void ContentLines::add_text(std::string_view name, std::string_view text) {
  if (!text.empty()) {
    add(name, escaped_text(text));
  }
}

}  // namespace frontend
