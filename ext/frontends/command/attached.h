#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ext/frontends/rows/heading.h"
#include "ext/frontends/support/errors.h"

namespace frontend {

using GivenOptions = std::map<std::string, std::string>;

// As the extension's functions take them.
std::string options_text(const GivenOptions& options);
// For reading every value, perhaps several times: exactly, and with no file in resident memory.
GivenOptions for_copying(GivenOptions options);
// Likewise, but with numbers that SQL can compare.
GivenOptions for_querying(GivenOptions options);
// Throws WrongCall if the extension refused an option rather than a file.
void require_known_options(const SourceError& error);

// A table that was found. The facts are those of legacy_tables.
struct Entry {
  std::string name;
  std::string path;
  std::string module;  // empty for a table of a SQLite database
  std::string dialect;
  uint64_t records = 0;
  std::string encoding;
  std::string encoding_source;
  std::optional<SourceError> error;  // if there is one, it is not attached
  std::string schema = "temp";
  bool is_backup = false;
  std::string remarks;     // a line for each
  std::string given_path;  // by the user
  std::string listed_name;
  std::optional<Heading> heading;  // unless it is what heading_of_table gives
  std::string query;               // if its rows are no table's
  std::string listing_options;     // for given_path, unless they are those of all
};

// The tables of the user's paths, on one connection.
class Attached {
 public:
  // Remarks cost a pass over the rows under salvage=yes.
  Attached(Database& database, GivenOptions options, bool with_remarks = true);

  // Those with backups last, so that these do not take the names of the others' tables.
  std::vector<std::string> live_first(std::vector<std::string> paths) const;

  // A pattern gives one table. A path that cannot be read gives an entry with an error.
  void attach(const std::string& path);

  // For a table that is on the connection already.
  void add(Entry entry);

  // Keeps the entries whose names fit one of `wanted`, if there are any, and none of `unwanted`.
  // Throws WrongCall for a pattern that fits no table.
  void choose(const std::vector<std::string>& wanted, const std::vector<std::string>& unwanted);

  // For a step that makes other tables of them.
  std::vector<Entry>& entries() { return entries_; }

  const GivenOptions& options() const { return options_; }
  // Of all tables, chosen or not.
  const std::vector<std::string>& names() const { return names_; }
  // Forgets all tables but this one.
  void replace_all_by(Entry entry);
  // Those that `choose` dropped.
  const std::vector<Entry>& unchosen() const { return unchosen_; }
  const std::vector<Entry>& entries() const { return entries_; }
  // About the files that look like data, and gave no entry.
  const std::vector<std::string>& warnings() const { return warnings_; }
  // True if one of them lies in that file.
  bool reads(const std::string& file) const;

 private:
  void attach_listed(const std::string& path);
  void attach_sqlite(const std::string& path);

  Database& database_;
  GivenOptions options_;
  bool with_remarks_;
  std::vector<Entry> entries_;
  std::vector<Entry> unchosen_;
  std::vector<std::string> names_;
  std::vector<std::string> warnings_;
  size_t databases_ = 0;
};

}  // namespace frontend
