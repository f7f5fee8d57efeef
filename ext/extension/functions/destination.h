#pragma once

#include <string>
#include <vector>

#include "decoders/base/names.h"
#include "ext/extension/functions/functions.h"

namespace legacy::ext {

// The arguments of legacy_attach or legacy_import, and the names that its tables get.
class Destination {
 public:
  Destination(Connection& connection, SqlValues values, const char* usual_schema);

  // A name that no database of the connection has yet, quoted and with the schema in front.
  std::string claim_name(const ListedTable& table);

  std::vector<Argument> arguments;
  Options options;
  std::string schema;
  std::vector<ListedTable> tables;

 private:
  UniqueNames names_;
};

}  // namespace legacy::ext
