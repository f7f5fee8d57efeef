#include "decoders/catalog/listed_table.h"

#include "decoders/catalog/opening.h"
#include "decoders/catalog/pattern_table.h"

namespace legacy {

std::shared_ptr<Table> ListedTable::open(Options given) const {
  if (error) {
    throw Error(*error);
  }
  for (const auto& [option, value] : options) {
    given.set(*option, value);
  }
  return parts.empty() ? open_file(*format, path, given) : open_table(*format, path, given);
}

}  // namespace legacy
