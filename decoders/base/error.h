#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace legacy {

enum class Fault : uint8_t {
  usage,        // a wrong argument, or a file that is missing or of another kind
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
// the record or the column put those in front with `within`.
class Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}

  Fault fault() const { return fault_; }
  Error within(std::string_view place) const { return {fault_, concat(place, ": ", what())}; }
  Error followed_by(std::string_view advice) const {
    Error error(fault_, concat(what(), advice));
    error.names_file_ = names_file_;
    return error;
  }
  // Like `within`, but only the innermost file is named.
  Error in_file(std::string_view path) const {
    Error error = names_file_ ? *this : within(path);
    error.names_file_ = true;
    return error;
  }

 private:
  Fault fault_;
  bool names_file_ = false;
};

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Fault fault, Parts... parts) {
  throw Error(fault, concat(parts...));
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
