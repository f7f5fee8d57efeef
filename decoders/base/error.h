#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace legacy {

enum class Fault : uint8_t {
  usage,        // a wrong argument, or a file of another kind
  option,       // an option that is not known, or cannot apply
  missing,      // a file that is not there
  password,     // none was given, or a wrong one
  damaged,      // the file contradicts itself
  unsupported,  // a real variant that is not read, such as an encrypted table
  doubtful,     // a value that is readable but suspect; raised only for legacy_check
  io,
  disk_full,
  busy,
  read_only,
  constraint,
  too_big,
};

// The word for it in SQL.
inline std::string_view name_of(Fault fault) {
  constexpr std::string_view kNames[] = {
      "usage", "option",    "missing", "password",  "damaged",    "unsupported", "doubtful",
      "io",    "disk_full", "busy",    "read_only", "constraint", "too_big"};
  return kNames[static_cast<size_t>(fault)];
}

// The way past an error. Both parts are literals.
struct Remedy {
  std::string_view option;  // as in "salvage=yes", or "password=" where the user has the value
  std::string_view words;   // for the end of the message, with their punctuation
};

constexpr Remedy by_salvage(std::string_view words) { return {"salvage=yes", words}; }
constexpr Remedy by_encoding(std::string_view words) { return {"encoding=", words}; }

// A record of a file, counted from 0.
struct RecordPlace {
  std::string path;
  uint64_t record = 0;
};

namespace detail {

template <class Part>
void append_part(std::string& text, const Part& part) {
  if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
    text += std::to_string(part);
  } else {
    text += part;
  }
}
}  // namespace detail

// Joins strings, characters and integers.
template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  (detail::append_part(text, parts), ...);
  return text;
}

// The one exception that decoders throw. The thrower gives the cause; callers that know the file,
// the record or the column add those. `what()` is the whole for people, and `facts()` its parts for
// programs.
class Error : public std::runtime_error {
 public:
  struct Facts {
    Fault fault;
    std::string message;  // without the words of any remedy
    std::string remedy;
    std::string path;
    std::optional<uint64_t> record;
    std::string column;
  };

  Error(Fault fault, const std::string& message, Remedy remedy = {});

  Fault fault() const { return facts_->fault; }
  const Facts& facts() const { return *facts_; }

  Error preceded_by(std::string_view words) const;
  Error followed_by(std::string_view words) const;
  // The words of an earlier remedy stay.
  Error mended_by(Remedy remedy) const;
  Error without_remedy() const;
  Error as(Fault fault) const;
  Error within(std::string_view place) const { return preceded_by(concat(place, ": ")); }
  // Like `within`, but only the innermost file is named.
  Error in_file(std::string_view path) const;
  // `words` name the column.
  Error in_column(std::string_view column, std::string_view words) const;
  Error in_cell(const RecordPlace& place, std::string_view column) const;

 private:
  Error(const std::string& text, Facts facts);

  std::shared_ptr<const Facts> facts_;
};

// The parts are joined as by `concat`. The last may be a Remedy.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Fault fault, Parts... parts) {
  std::string message;
  Remedy remedy;
  const auto add = [&]<class Part>(const Part& part) {
    if constexpr (std::is_same_v<Part, Remedy>) {
      remedy = part;
    } else {
      detail::append_part(message, part);
    }
  };
  (add(parts), ...);
  throw Error(fault, message, remedy);
}

// Runs `work`, naming `place` in any Error that it throws.
template <class Work>
auto naming(std::string_view place, Work&& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw error.within(place);
  }
}

template <class Work>
auto naming_file(std::string_view path, Work&& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw error.in_file(path);
  }
}

}  // namespace legacy
