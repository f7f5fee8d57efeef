#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "decoders/base/ascii.h"
#include "decoders/base/error.h"

namespace legacy {

// Hands out names that differ from each other even when ASCII case is ignored.
class UniqueNames {
 public:
  void reserve(std::string_view name) { repeats_.emplace(lowered(name), 1); }

  // `wanted`, or else that with _2, _3, ... in place of as much of its end as `longest` requires.
  std::string claim(std::string_view wanted, size_t longest = std::string::npos) {
    std::string name(wanted.substr(0, longest));
    const auto [entry, is_new] = repeats_.emplace(lowered(name), 1);
    if (is_new) {
      return name;
    }
    size_t& repeats = entry->second;
    do {
      const std::string suffix = concat('_', ++repeats);
      name = concat(wanted.substr(0, longest - suffix.size()), suffix);
    } while (!repeats_.emplace(lowered(name), 1).second);
    return name;
  }

  // What `claim` would give now.
  std::string next(std::string_view wanted) const {
    std::string name(wanted);
    for (size_t repeats = 2; repeats_.contains(lowered(name)); ++repeats) {
      name = concat(wanted, '_', repeats);
    }
    return name;
  }

 private:
  std::unordered_map<std::string, size_t> repeats_;
};

}  // namespace legacy
