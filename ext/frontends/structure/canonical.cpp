#include "ext/frontends/structure/canonical.h"

#include <cstring>

#include "decoders/base/ascii.h"
#include "ext/frontends/rows/typed.h"

namespace frontend {
namespace {

constexpr char kNullMark = '0';
constexpr char kNumberMark = '1';
constexpr char kTextMark = '2';
constexpr char kBlobMark = '3';

// Most numbers need only their last zeros taken off.
std::optional<std::string_view> if_usual(std::string_view text) {
  const size_t first = text.starts_with('-') ? 1 : 0;
  size_t point = text.size();
  for (size_t at = first; at < text.size(); ++at) {
    if (text[at] == '.' && point == text.size()) {
      point = at;
    } else if (!legacy::is_digit(text[at])) {
      return std::nullopt;
    }
  }
  if (point == first || (text[first] == '0' && point > first + 1)) {
    return std::nullopt;
  }
  if (point < text.size()) {
    text = legacy::trimmed_right(text, "0");
    text.remove_suffix(text.ends_with('.') ? 1 : 0);
  }
  return text == "-0" ? "0" : text;
}

std::string spelled_out(const legacy::Decimal& number) {
  std::string digits = legacy::concat(number.whole, number.fraction);
  const size_t zeros = digits.find_first_not_of('0');
  if (zeros == std::string::npos) {
    return "0";
  }
  digits = legacy::trimmed_right(std::string_view(digits).substr(zeros), "0");
  const auto point =
      static_cast<int>(number.whole.size()) - static_cast<int>(zeros) +
      (number.exponent.empty() ? 0 : std::stoi(std::string(number.exponent.substr(1))));
  if (point <= 0) {
    digits.insert(0, "0." + std::string(static_cast<size_t>(-point), '0'));
  } else if (const auto whole = static_cast<size_t>(point); whole < digits.size()) {
    digits.insert(whole, 1, '.');
  } else {
    digits.resize(whole, '0');
  }
  return number.negative ? '-' + digits : digits;
}

}  // namespace

std::optional<std::string_view> fewest_digits(const Cell& cell, std::string& scratch) {
  if (cell.type == Cell::Type::null || cell.type == Cell::Type::blob) {
    return std::nullopt;
  }
  std::string_view text = cell.bytes;
  if (cell.type != Cell::Type::text) {
    scratch.clear();
    append_plain(cell, scratch);
    text = scratch;
  }
  if (const auto usual = if_usual(text)) {
    return usual;
  }
  const std::optional<legacy::Decimal> number = legacy::digits_in(text);
  return number ? std::optional<std::string_view>(scratch = spelled_out(*number)) : std::nullopt;
}

void append_canonical(const Cell& cell, Kind kind, std::string& out) {
  if (cell.type == Cell::Type::null) {
    out += kNullMark;
    return;
  }
  if (cell.type == Cell::Type::text && kind == Kind::real) {
    if (const Typed number = typed(cell, {.kind = Kind::integer});
        number.type == Typed::Type::real && !number.is_rounded) {
      append_canonical({Cell::Type::real, 0, number.real}, kind, out);
      return;
    }
  }
  std::string scratch;
  const bool is_stored_number = cell.type == Cell::Type::integer || cell.type == Cell::Type::real;
  const auto digits =
      is_stored_number || legacy::is_numeric(kind) ? fewest_digits(cell, scratch) : std::nullopt;
  const std::string_view bytes = digits             ? *digits
                                 : is_stored_number ? std::string_view(scratch = plain_text(cell))
                                                    : cell.bytes;
  out += digits ? kNumberMark : cell.type == Cell::Type::blob ? kBlobMark : kTextMark;
  out += legacy::be_bytes(static_cast<uint32_t>(bytes.size()));
  out += bytes;
}

Cell take_canonical(std::string_view& bytes, bool& is_number) {
  const char mark = bytes[0];
  is_number = mark == kNumberMark;
  if (mark == kNullMark) {
    bytes.remove_prefix(1);
    return {};
  }
  const std::string_view value = bytes.substr(5, legacy::ByteView(bytes).be<uint32_t>(1));
  bytes.remove_prefix(5 + value.size());
  return {mark == kBlobMark ? Cell::Type::blob : Cell::Type::text, 0, 0, value};
}

// The library's hash has only 32 bits on some targets.
uint64_t fingerprint_of(std::string_view bytes) {
  const auto mixed = [](uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xBF58'476D'1CE4'E5B9;
    bits = (bits ^ bits >> 27) * 0x94D0'49BB'1331'11EB;
    return bits ^ bits >> 31;
  };
  uint64_t print = mixed(bytes.size() + 1);
  for (size_t at = 0; at < bytes.size(); at += sizeof print) {
    uint64_t word = 0;
    std::memcpy(&word, &bytes[at], std::min(sizeof word, bytes.size() - at));
    print = mixed(print ^ word);
  }
  return print;
}

}  // namespace frontend
