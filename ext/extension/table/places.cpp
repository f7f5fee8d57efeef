#include "ext/extension/table/places.h"

#include "decoders/base/error.h"

namespace legacy::ext {

const Place* Places::find(const std::string& table) const {
  const auto found = entries_.find(table);
  if (found == entries_.end()) {
    return nullptr;
  }
  const auto& [place, displaced] = found->second;
  if (displaced) {
    fail(Fault::usage, "within one transaction this table meant both ", displaced->path, " and ",
         place.path, ", and which holds cannot be told; drop it and create it again");
  }
  return &place;
}

bool Places::would_displace(const std::string& table, const Place& place) const {
  const auto found = entries_.find(table);
  return found != entries_.end() && (found->second.displaced || found->second.place != place);
}

void Places::remember(const std::string& table, Place place, bool in_transaction) {
  const bool displaces = in_transaction && would_displace(table, place);
  Entry& entry = entries_[table];
  if (!displaces) {
    entry.displaced.reset();
  } else if (!entry.displaced) {
    entry.displaced = std::move(entry.place);
  }
  entry.place = std::move(place);
}

void Places::settle(const std::string& table, bool committed) noexcept {
  if (const auto found = entries_.find(table); found != entries_.end() && found->second.displaced) {
    if (!committed) {
      found->second.place = std::move(*found->second.displaced);
    }
    found->second.displaced.reset();
  }
}

}  // namespace legacy::ext
