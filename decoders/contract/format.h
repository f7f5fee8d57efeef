#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/contract/table.h"
#include "decoders/storage/reader.h"

namespace legacy {

class Writer;

// One table of a file, and how to open it.
struct TableEntry {
  std::string name;
  std::string path;
  std::vector<std::pair<std::string, std::string>> options;
  std::string error;  // why it is already known not to open
};

// A format's entry points. Their errors leave out the path, which the caller adds.
struct Format {
  std::string_view name;         // of the SQL module
  std::string_view description;  // "it is ...", as in "a DBF table"
  std::string_view extensions;   // those that only this format uses, between spaces
  std::string_view options;      // besides those of all formats, between spaces

  // By content. True also for variants that `open` refuses by name.
  bool (*recognises)(Reader& file);
  std::shared_ptr<Table> (*open)(const std::string& path, const Options& options);

  // Null if a file is always one table, named after it.
  std::vector<TableEntry> (*list)(const std::string& path, const Options& options) = nullptr;
  // Null for formats that are only read. `create` returns the files that it made.
  std::unique_ptr<Writer> (*begin_writing)(const std::string& path,
                                           const Options& options) = nullptr;
  std::vector<std::string> (*create)(const std::string& path, const Options& options) = nullptr;
};

template <class FormatsTable>
std::shared_ptr<Table> open_as(const std::string& path, const Options& options) {
  return std::make_shared<FormatsTable>(path, options);
}

}  // namespace legacy
