#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ext/frontends/support/errors.h"

namespace frontend {

// What the user is told at the end.
class Notes {
 public:
  struct Note {
    enum class Kind : uint8_t { fact, warning, error };

    Kind kind = Kind::fact;
    std::string table;
    std::string message;
    std::string flags;         // how the command's flags get round it
    SourceError::Facts cause;  // of an error
  };

  void tell(const std::string& table, const std::string& message) {
    notes_.push_back({Note::Kind::fact, table, message, ""});
  }
  void warn(const std::string& table, const std::string& message, const std::string& flags = "") {
    notes_.push_back({Note::Kind::warning, table, message, flags});
  }
  // Something is missing from the result, which sets the exit status.
  void fail(const std::string& table, const std::string& message,
            const SourceError::Facts& cause = {}) {
    notes_.push_back({Note::Kind::error, table, message, "", cause});
    set_failed();
  }
  void set_failed() { has_failed_ = true; }
  // For diff, whose status is 1 for a difference, and so 2 for an error.
  void count_errors_as_trouble() { error_status_ = 2; }
  void set_found(bool has_found) { has_found_ = has_found; }
  // Shown on a terminal only.
  void sum_up(std::string summary) { summary_ = std::move(summary); }

  const std::vector<Note>& all() const { return notes_; }
  // On standard error. Returns the exit status.
  int show() const;

 private:
  std::vector<Note> notes_;
  bool has_failed_ = false;
  bool has_found_ = false;
  int error_status_ = 1;
  std::string summary_;
};

}  // namespace frontend
