#include "decoders/base/error.h"

#include <utility>

namespace legacy {

Error::Error(Fault fault, const std::string& message, Remedy remedy)
    : Error(concat(message, remedy.words),
            Facts{.fault = fault, .message = message, .remedy = std::string(remedy.option)}) {}

Error::Error(const std::string& text, Facts facts)
    : std::runtime_error(text), facts_(std::make_shared<const Facts>(std::move(facts))) {}

Error Error::preceded_by(std::string_view words) const {
  Facts changed = facts();
  changed.message.insert(0, words);
  return {concat(words, what()), std::move(changed)};
}

Error Error::followed_by(std::string_view words) const {
  Facts changed = facts();
  changed.message += words;
  return {concat(what(), words), std::move(changed)};
}

Error Error::mended_by(Remedy remedy) const {
  Facts changed = facts();
  if (!remedy.option.empty()) {
    changed.remedy = remedy.option;
  }
  return {concat(what(), remedy.words), std::move(changed)};
}

Error Error::without_remedy() const {
  Facts changed = facts();
  changed.remedy.clear();
  return {facts().message, std::move(changed)};
}

Error Error::as(Fault fault) const {
  Facts changed = facts();
  changed.fault = fault;
  return {what(), std::move(changed)};
}

Error Error::in_file(std::string_view path) const {
  if (!facts().path.empty()) {
    return *this;
  }
  Facts changed = facts();
  changed.path = path;
  return Error(what(), std::move(changed)).within(path);
}

Error Error::in_column(std::string_view column, std::string_view words) const {
  Facts changed = facts();
  changed.column = column;
  return Error(what(), std::move(changed)).preceded_by(words);
}

Error Error::in_cell(const RecordPlace& place, std::string_view column) const {
  Facts changed = facts();
  changed.path = place.path;
  changed.record = place.record;
  return Error(what(), std::move(changed))
      .in_column(column,
                 concat(place.path, ": record ", place.record + 1, ", column ", column, ": "));
}

}  // namespace legacy
