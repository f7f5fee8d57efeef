#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "decoders/base/limits.h"
#include "decoders/streams/source.h"

namespace legacy {

class Encoding;
class Folders;
class OpenFiles;

// One `key=value` that a format takes. The format declares it, lists it in its Format, and asks
// Options for the value; the parser needs no more than this. docs/reference.md describes each.
struct Option {
  enum class Kind : uint8_t {
    flag,    // yes or no, in any of their spellings
    choice,  // one of `choices`
    count,
    size,      // bytes, perhaps with a unit
    encoding,  // any spelling of an encoding's name
    name,      // or a list of them; may be empty
    text,
    path,  // made absolute like the table's own
  };
  // What one value can sensibly apply to, which decides the functions that take the option.
  enum class Scope : uint8_t { folder, file, table, new_file };

  std::string_view name;
  Kind kind = Kind::flag;
  Scope scope = Scope::folder;
  std::string_view choices = {};  // between spaces
};

// Every format takes these.
inline constexpr Option kEncoding{"encoding", Option::Kind::encoding};
inline constexpr Option kSalvage{"salvage"};
inline constexpr Option kStrict{"strict"};
inline constexpr Option kMmap{"mmap"};
inline constexpr Option kIndexLimit{"index_limit", Option::Kind::size};
inline constexpr Option kThreads{"threads", Option::Kind::count};
inline constexpr Option kWithFile{"with_file"};
inline constexpr const Option* kCommonOptions[] = {&kEncoding,   &kSalvage, &kStrict,  &kMmap,
                                                   &kIndexLimit, &kThreads, &kWithFile};

// These mean the same in every format that lists them.
inline constexpr Option kDeleted{"deleted"};
inline constexpr Option kNumbers{"numbers", Option::Kind::choice, Option::Scope::folder,
                                 "text numeric"};
inline constexpr Option kMemo{"memo", Option::Kind::path, Option::Scope::file};
inline constexpr Option kMode{"mode", Option::Kind::choice, Option::Scope::folder, "rw ro"};
inline constexpr Option kColumns{"columns", Option::Kind::text, Option::Scope::new_file};
// Also the second bare argument. It defaults to the virtual table's own name.
inline constexpr Option kTable{"table", Option::Kind::name, Option::Scope::table};

using OptionValues = std::vector<std::pair<const Option*, std::string>>;

// What the user asked for.
struct Options {
  // Throws if the value is not of the option's kind.
  void set(const Option& option, std::string_view value);
  // Nothing if it was not given.
  std::optional<std::string> value(const Option& option) const;
  bool is_on(const Option& flag, bool otherwise = false) const;
  bool numbers_as_text() const { return value(kNumbers) == "text"; }
  ReadAccess access() const { return {mmap, salvage && !audit}; }
  // Without what was put in front of the user's path.
  std::string as_typed(const std::string& path) const {
    return path.substr(path.starts_with(base_folder) ? base_folder.size() : 0);
  }
  bool writable() const { return value(kMode) == "rw"; }

  const Encoding* encoding = nullptr;
  bool salvage = false;
  bool strict = false;
  bool mmap = true;
  uint64_t index_limit = kDefaultIndexLimit;
  OptionValues given;  // all but the five above

  // What was put in front of the user's path to make it absolute.
  std::string base_folder;
  // Set by legacy_check: open whatever can be opened, but raise every flaw in a value.
  bool audit = false;
  // Likewise, but raise only the values that salvage=yes would read as NULL.
  bool raises_losses = false;
  // What the tables of one connection share. Null outside a connection.
  std::shared_ptr<OpenFiles> open_files;
  std::shared_ptr<Folders> folders;
};

}  // namespace legacy
