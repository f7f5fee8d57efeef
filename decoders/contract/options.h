#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "decoders/base/limits.h"

namespace legacy {

class Encoding;
class OpenFiles;

// What the user asked for; docs/reference.md describes each.
struct Options {
  const Encoding* encoding = nullptr;
  bool deleted = false;
  bool salvage = false;
  bool strict = false;
  bool numbers_as_text = false;
  bool mmap = true;
  bool long_names = true;
  bool writable = false;
  bool detach_index = false;
  uint64_t index_limit = kDefaultIndexLimit;
  std::string memo;
  std::string container;
  std::optional<std::string> table;
  std::optional<std::string> view;
  std::string columns;
  std::string dialect;

  // What was put in front of the user's path to make it absolute.
  std::string base_folder;
  // Set by legacy_check: open whatever can be opened, but raise every flaw in a value.
  bool audit = false;
  // What the tables of one connection share. Null outside a connection.
  std::shared_ptr<OpenFiles> open_files;
};

}  // namespace legacy
