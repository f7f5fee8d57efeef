#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "decoders/base/error.h"

// What legacy_check lists.
namespace legacy {

enum class Severity : uint8_t { warning, error };

struct Problem {
  Severity severity = Severity::error;
  std::string message;
  std::optional<uint64_t> record;  // from 0
  std::string column;
  std::string remedy;  // as an Error's
};

using Report = std::function<void(Problem)>;

inline Problem problem_of(const Error& error) {
  return {.message = error.what(), .remedy = error.facts().remedy};
}

// Reports a problem of the table as a whole.
template <class... Parts>
void say(const Report& report, Severity severity, const Parts&... parts) {
  report({severity, concat(parts...), {}, {}});
}

}  // namespace legacy
