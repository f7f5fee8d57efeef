#pragma once

#include <map>
#include <string>
#include <vector>

#include "ext/frontends/command/database.h"
#include "ext/frontends/command/errors.h"
#include "ext/frontends/command/sink.h"

namespace command {

using Options = std::map<std::string, std::string>;

// As the extension's functions take them.
std::string options_text(const Options& options);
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
  std::string error;  // if there is one, it may not be attached
};

// Attaches the tables of the user's paths to a connection's temp schema.
class Catalog {
 public:
  Catalog(Database& database, Options options)
      : database_(database), options_(std::move(options)) {}

  // A pattern gives one table. A path that cannot be read gives an entry with an error.
  void attach(const std::string& path);
  const std::vector<Entry>& entries() const { return entries_; }
  // The columns to convert.
  Heading heading_of(const Entry& entry) const;

 private:
  std::vector<Entry> list(const std::string& path, const Options& options) const;
  void attach_each(const std::string& path);
  void attach_as_one(const std::string& path);

  Database& database_;
  Options options_;
  std::vector<Entry> entries_;
};

}  // namespace command
