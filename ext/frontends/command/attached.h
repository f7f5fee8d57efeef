#pragma once

#include <map>
#include <string>
#include <vector>

#include "ext/frontends/rows/database.h"
#include "ext/frontends/rows/sink.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/text.h"

namespace frontend {

using GivenOptions = std::map<std::string, std::string>;

// As the extension's functions take them.
std::string options_text(const GivenOptions& options);
// Throws WrongCall if the extension refused an option rather than a file.
void require_known_options(const SourceError& error);

// A table that was found. The facts are those of legacy_tables.
struct Entry {
  std::string name;
  std::string path;
  std::string module;
  std::string dialect;
  uint64_t records = 0;
  std::string encoding;
  std::string encoding_source;
  std::string error;  // if there is one, it is not attached
  std::string module_arguments;
  std::string module_options;
};

// The query for the rows of a table that a Attached has attached.
std::string select_all(const Heading& heading);

// Attaches the tables of the user's paths to a connection's temp schema.
class Attached {
 public:
  Attached(Database& database, GivenOptions options)
      : database_(database), options_(std::move(options)) {}

  // A pattern gives one table. A path that cannot be read gives an entry with an error.
  void attach(const std::string& path);
  const std::vector<Entry>& entries() const { return entries_; }
  // Every file that holds one of them.
  const std::vector<std::string>& files() const { return files_; }
  // The columns to convert.
  Heading heading_of(const Entry& entry) const;

 private:
  std::vector<Entry> list(const std::string& path);
  Entry as_one(const std::string& path, const std::vector<Entry>& parts) const;
  void add(Entry entry);

  Database& database_;
  GivenOptions options_;
  std::vector<Entry> entries_;
  std::vector<std::string> files_;
  DistinctNames names_{std::string::npos};
};

}  // namespace frontend
