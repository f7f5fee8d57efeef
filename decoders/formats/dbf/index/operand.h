#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "decoders/formats/dbf/read/header.h"
#include "decoders/text/encoding.h"

// What xBase expressions compute with.
namespace legacy::dbf {

// The letters are xBase's own.
enum class OperandType : char { text = 'C', number = 'N', date = 'D', stamp = 'T', logical = 'L' };

struct Operand {
  bool is_null = false;
  std::string text;
  // A date is its Julian day number and a stamp that in seconds; both are 0 if blank.
  double number = 0;
  // What Clipper's STR takes if it is not told. The width includes the decimals.
  uint32_t width = 10;
  uint32_t decimals = 0;
};

// The ways in which programs differ on one expression, though no file says which wrote it.
struct Habits {
  bool clipper = false;        // in STR, VAL, SUBSTR and LTRIM
  bool national_case = false;  // UPPER and LOWER change more than ASCII
  bool exact = false;          // SET EXACT ON
  bool harbour = false;        // where it is not like Clipper: in INT, RECNO and keys of Y and T

  bool operator==(const Habits&) const = default;
};

// The doubt that program= settles.
inline constexpr const char* kProgramsDiffer =
    "programs differ on it, and no stored key shows which this table's is";

struct LetterCases {
  explicit LetterCases(const Encoding& encoding);

  bool is_known;  // beyond ASCII
  std::array<char, 256> upper{};
  std::array<char, 256> lower{};
};

struct Evaluation {
  ByteView record;      // as Row::bytes
  uint32_t number = 0;  // from 1
  Habits habits;
  const LetterCases* cases = nullptr;
  // Set if the result is only the likeliest: why the table's own program might give another.
  const char* doubt = nullptr;
};

// Throws Fault::unsupported for a field that no expression may use.
OperandType operand_type_of(const Field& field);
void read_operand(const Field& field, ByteView record, Operand& out);
// VAL: the number that the text starts with, or 0. `rest` is what follows it.
double leading_number(std::string_view text, std::string_view& rest);

}  // namespace legacy::dbf
