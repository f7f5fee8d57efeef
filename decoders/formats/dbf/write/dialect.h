#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "decoders/formats/dbf/read/memo.h"
#include "decoders/formats/dbf/read/options.h"

// The kinds of file that can be created, and the columns that a user may ask of each.
namespace legacy::dbf {

inline constexpr uint32_t kWidestText = 254;
// dBASE and FoxPro stop at 20 digits; GIS programs write and read more.
inline constexpr uint32_t kWidestClassicNumber = 20;
inline constexpr uint32_t kWidestNumber = 40;

// DBFKit pads with NULs, writes ? for an unset logical, and has its own way with memos.
enum class Style : uint8_t { usual, dbfkit };

struct Dialect {
  std::string_view name;
  std::string_view types;
  uint8_t version;
  uint8_t version_with_memo;
  MemoKind memo;
  size_t longest_name;
  size_t most_fields;
  Style style = Style::usual;

  bool has(char type) const { return types.find(type) != std::string_view::npos; }
  bool is_visual_foxpro() const { return version == 0x30; }
  bool is_level7() const { return version == 0x04; }
};

struct FieldSpec {
  std::string name;
  char type = 'C';
  uint32_t width = 0;
  uint32_t decimals = 0;
  bool nullable = false;
  bool states_nullable = false;  // else that is the default
};

// dbase3 unless the options name another.
const Dialect& dialect_to_write(const Options& options);
const Dialect& dialect_named(std::string_view name);
// As in "vfp or dbase7".
std::string dialects_with(char type);
// 0 for a type whose width is the user's to choose.
uint32_t fixed_width(char type, const Dialect& dialect);

// Parses columns='NAME C(40), PRICE N(10,2) NOT NULL'.
std::vector<FieldSpec> parse_columns(std::string_view text, const Dialect& dialect);

// Parses what follows one name there.
FieldSpec parse_type(std::string name, std::string_view text, const Dialect& dialect);

}  // namespace legacy::dbf
