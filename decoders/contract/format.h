#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/contract/table.h"
#include "decoders/streams/reader.h"

namespace legacy {

class Exporter;
class Writer;

// One table of a file, and how to open it.
struct TableEntry {
  std::string name;
  std::string path;
  OptionValues options;
  std::optional<Error> error;  // why it is already known not to open
};

// A format's entry points. Their errors leave out the path, which the caller adds.
struct Format {
  bool takes(const Option& option) const {
    return std::find(options.begin(), options.end(), &option) != options.end();
  }

  std::string_view name;                   // of the SQL module
  std::string_view description;            // "it is ...", as in "a DBF table"
  std::string_view extensions;             // those that only this format uses, between spaces
  std::span<const Option* const> options;  // besides kCommonOptions

  // By content. True also for variants that `open` refuses by name. Null if nothing marks its
  // files, which are then read only when they are named.
  bool (*recognises)(Reader& file);
  std::shared_ptr<Table> (*open)(const std::string& path, const Options& options);

  // Null if a file is always one table, named after it.
  std::vector<TableEntry> (*list)(const std::string& path, const Options& options) = nullptr;
  // For a file that lists tables: adds the code that belongs to none of them.
  void (*describe_file)(const std::string& path, const Options& options, Structure& structure,
                        StructureInquiry& inquiry) = nullptr;
  // Null for formats that are only read. `create` returns the files that it made.
  std::unique_ptr<Writer> (*begin_writing)(const std::string& path,
                                           const Options& options) = nullptr;
  std::vector<std::string> (*create)(const std::string& path, const Options& options) = nullptr;
  // In place of `create`, where a new table is part of the transaction on its file.
  std::unique_ptr<Writer> (*begin_new_table)(const std::string& path,
                                             const Options& options) = nullptr;
  // For the format that legacy_export writes.
  std::unique_ptr<Exporter> (*begin_export)(const std::string& path, const Options& options,
                                            const std::vector<Column>& columns) = nullptr;
  // For the survey of a folder: the ending that its tables usually have, and a test for a file that
  // `recognises` rejects but that starts like one, as when it is cut inside its header.
  std::string_view ending = {};
  bool (*resembles)(const std::string& path, Reader& file) = nullptr;
  // The endings of the files that go with a table of the same name,
  // between spaces; and a test for those that may have any name.
  std::string_view companions = {};
  bool (*recognises_companion)(const std::string& path, Reader& file) = nullptr;
  // Its tables may end in .db, as SQLite's files do, which a folder's listing otherwise passes
  // over.
  bool is_named_db = false;
  // Folders were listed before this format was read, so its tables yield their names to others.
  bool yields_names = false;
};

template <class FormatsTable>
std::shared_ptr<Table> open_as(const std::string& path, const Options& options) {
  return std::make_shared<FormatsTable>(path, options);
}

}  // namespace legacy
