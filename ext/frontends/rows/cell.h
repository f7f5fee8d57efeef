#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace frontend {

// One value of a result. Its bytes last until the next row.
struct Cell {
  enum class Type : uint8_t { null, integer, real, text, blob };

  Type type = Type::null;
  int64_t integer = 0;
  double real = 0;
  std::string_view bytes;
};

// Exactly: a real with the shortest digits that read back as it, a blob in hex, NULL as nothing.
void append_plain(const Cell& cell, std::string& out);
std::string plain_text(const Cell& cell);

// Text that is a decimal number, as numbers=text gives it.
class Digits {
 public:
  static std::optional<Digits> in(std::string_view text);

  std::optional<int64_t> integer() const;
  double real() const;
  // True if real() gives these digits back.
  bool survives_as_real() const;

 private:
  explicit Digits(std::string_view text) : text_(text) {}

  std::string_view text_;  // without a plus sign
};

// These take only the forms that the extension gives for a value that is in order.
std::optional<int64_t> days_since_1970(std::string_view date);
std::optional<int64_t> milliseconds_of(std::string_view time);
std::optional<int64_t> milliseconds_since_1970(std::string_view timestamp);
inline constexpr int64_t kMillisecondsPerDay = 86'400'000;

}  // namespace frontend
