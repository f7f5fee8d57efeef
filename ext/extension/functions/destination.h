#pragma once

#include <string>
#include <vector>

#include "decoders/base/names.h"
#include "ext/extension/functions/functions.h"

namespace legacy::ext {

// The path and the options that a function was given. All such functions take the same options, so
// that one text serves all.
struct Request {
  // With Scope::file, those that name one file's companions are taken too.
  Request(const Connection& connection, SqlValues values, Option::Scope scope);

  std::vector<Argument> arguments;
  Options options;
  std::string path;
};

// What follows USING MODULE to open the table, without any option of the user's.
std::string arguments_of(const ListedTable& table, const Options& options);

// Where a request's tables go, and the names that they get there.
class Destination {
 public:
  Destination(sqlite3* db, const Request& request, const char* usual_schema);

  // A name that no database of the connection has yet. A table that does not open claims none.
  std::string name_for(const ListedTable& table) const;
  std::string claim_name(const ListedTable& table);
  // Quoted, and with the schema in front.
  std::string qualified(const std::string& name) const;
  // The statement that attaches the table.
  std::string creation(const ListedTable& table, const std::string& name) const;

 private:
  std::string wanted_name(const ListedTable& table) const;

  sqlite3* db_;
  const Request& request_;
  std::string schema_;
  UniqueNames names_;
};

}  // namespace legacy::ext
