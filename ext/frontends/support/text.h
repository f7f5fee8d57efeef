#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace frontend {

// Takes the first character off UTF-8 text; U+FFFD for a byte that starts none.
char32_t take_character(std::string_view& text);
// True for what a terminal might obey, or what could reorder the text around it.
bool is_control(char32_t character);
// With such characters spelled out, as in \x1B.
std::string harmless(std::string_view text);
// As much of the start as fits in so many bytes, or in so many UTF-16 units.
std::string_view cut_to_bytes(std::string_view text, size_t most);
std::string_view cut_to_units(std::string_view text, size_t most);

size_t characters_in(std::string_view text);
void append_character(char32_t code, std::string& out);

std::string lower_ascii(std::string_view text);
// Equal for names that Excel or Windows take for the same.
std::u32string without_case(std::string_view text);
// With * and ?, in any letter case.
bool fits_pattern(std::string_view name, std::string_view pattern);
// Between two `mark`s, with any inside doubled: an SQL name or string, or a CSV field.
std::string enclosed(std::string_view text, char mark);
void append_hex(std::string_view bytes, std::string& out);
void append_json_text(std::string_view text, std::string& out);
std::string counted(uint64_t count, std::string_view noun);
std::string joined(const std::vector<std::string>& pieces, std::string_view between = ", ");
// Each without the spaces around it.
std::vector<std::string> split_at_commas(std::string_view text);
// With dots in place of what passes so many bytes.
std::string shortened(std::string_view text, size_t most);

// For a name that comes from a file: it leads nowhere else, is not hidden, and names no device.
std::string safe_file_name(std::string name);

// Hands out names that differ even if case is ignored.
class DistinctNames {
 public:
  static DistinctNames for_files() { return DistinctNames(200, cut_to_bytes, true); }

  using Cut = std::string_view (*)(std::string_view, size_t);

  explicit DistinctNames(size_t longest, Cut cut = cut_to_bytes, bool in_any_alphabet = false)
      : longest_(longest), cut_(cut), in_any_alphabet_(in_any_alphabet) {}
  // `wanted`, or as much of it as leaves room for _2, _3 and so on.
  std::string claim(std::string_view wanted);

 private:
  size_t longest_;
  Cut cut_;
  bool in_any_alphabet_;
  std::set<std::u32string> taken_;
};

}  // namespace frontend
