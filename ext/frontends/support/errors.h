#pragma once

#include <memory>
#include <stdexcept>
#include <string>

namespace frontend {

// Exit status 2.
struct WrongCall : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Ends one table or query, but not the rest. Any other exception ends the command.
class SourceError : public std::runtime_error {
 public:
  // As legacy_last_error() gives them; empty for an error that is not the extension's.
  struct Facts {
    std::string kind;
    std::string remedy;
    int sqlite_code = 0;
  };

  explicit SourceError(const std::string& text) : SourceError(text, Facts()) {}
  SourceError(const std::string& text, Facts facts)
      : std::runtime_error(text), facts_(std::make_shared<const Facts>(std::move(facts))) {}

  const Facts& facts() const { return *facts_; }
  // For an error about a draft, whose name the user does not know.
  SourceError without_path(const std::string& path) const {
    const std::string text = what();
    return {text.substr(text.starts_with(path + ": ") ? path.size() + 2 : 0), *facts_};
  }

 private:
  std::shared_ptr<const Facts> facts_;
};

}  // namespace frontend
