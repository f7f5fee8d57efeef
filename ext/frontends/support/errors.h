#pragma once

#include <stdexcept>

namespace frontend {

// Exit status 2.
struct WrongCall : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Ends one table or query, but not the rest. Any other exception ends the command.
struct SourceError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace frontend
