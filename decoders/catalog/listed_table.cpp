#include "decoders/catalog/listed_table.h"

#include <utility>

#include "decoders/catalog/opening.h"
#include "decoders/catalog/pattern_table.h"

namespace legacy {
namespace {

template <class Open>
bool opens(Open open) {
  try {
    open();
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::shared_ptr<Table> ListedTable::open(Options given) const {
  if (error) {
    throw Error(*error);
  }
  for (const auto& [option, value] : options) {
    given.set(*option, value);
  }
  const auto open_with = [this](const Options& own) {
    return parts.empty() ? open_file(*format, path, own) : open_table(*format, path, own);
  };
  try {
    return open_with(given);
  } catch (const Error& failure) {
    if (is_broken && failure.fault() == Fault::usage) {
      throw failure.as(Fault::damaged);
    }
    const std::string& remedy = failure.facts().remedy;
    if (failure.fault() != Fault::damaged || (!remedy.empty() && remedy != by_salvage("").option)) {
      throw;
    }
    const bool helps = !std::exchange(given.salvage, true) && opens([&] { open_with(given); });
    if (helps == !remedy.empty()) {
      throw;
    }
    throw helps ? failure.mended_by(by_salvage("; salvage=yes reads what the file still holds"))
                : failure.without_remedy();
  }
}

std::shared_ptr<Table> ListedTable::open_if_sound(const Options& given) const {
  std::shared_ptr<Table> table;
  return opens([&] { table = open(given); }) ? table : nullptr;
}

}  // namespace legacy
