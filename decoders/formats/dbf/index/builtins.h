#pragma once

#include <span>
#include <string_view>

#include "decoders/formats/dbf/index/operand.h"

// The functions and operators of index expressions.
namespace legacy::dbf {

struct Call {
  const std::string& text(size_t index) const { return arguments[index]->text; }
  double number(size_t index) const { return arguments[index]->number; }
  void answer(bool truth) const { result.number = truth ? 1 : 0; }
  bool has(size_t index) const { return index < arguments.size(); }

  std::span<const Operand* const> arguments;
  Operand& result;
  Evaluation& evaluation;
};

struct Builtin {
  static constexpr char kAny = '?';

  std::string_view name;
  // A letter of OperandType for each parameter, in small letters if it may be left out. All that
  // are kAny have one type, and so has a result that is kAny.
  std::string_view parameters;
  char result;
  void (*run)(const Call&);  // null for IIF, which must not evaluate both branches
  Habits depends_on = {};
  bool takes_null = false;  // else a NULL argument gives NULL
};

// `name` is in capitals and may be cut to four letters; `types` has a letter for each argument.
// Throws Fault::unsupported if there is none.
const Builtin& find_builtin(std::string_view name, std::string_view types, OperandType& result);

// STR, which is also how an NTX holds numbers.
void write_number(double number, size_t width, size_t decimals, Evaluation& evaluation,
                  std::string& out);
// DTOS, likewise.
void write_day(double day, std::string& out);

}  // namespace legacy::dbf
