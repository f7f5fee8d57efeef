#include "decoders/storage/numbering.h"

namespace legacy {

std::shared_ptr<Numbering> Numberings::hold(const std::string& path,
                                            std::shared_ptr<Numbering> if_first) {
  const std::shared_ptr<Hold> held = holds_.find(path, [&](const std::shared_ptr<Hold>& known) {
    return known
               ? known
               : std::make_shared<Hold>(Hold{if_first ? if_first : std::make_shared<Numbering>()});
  });
  return {held, held->numbering.get()};
}

std::shared_ptr<Numbering> Numberings::hold(const std::string& path) { return hold(path, nullptr); }

std::shared_ptr<Numbering> Numberings::recall(const std::string& path) {
  return hold(path, remembered(path));
}

std::shared_ptr<Numbering> Numberings::running(const std::string& path) {
  const std::shared_ptr<Hold> held = holds_.known(path);
  return held ? std::shared_ptr<Numbering>(held, held->numbering.get()) : nullptr;
}

void Numberings::remember(const std::string& path) {
  if (const std::shared_ptr<Hold> held = holds_.known(path)) {
    remembered_[path] = held->numbering;
  }
}

std::shared_ptr<Numbering> Numberings::remembered(const std::string& path) const {
  const auto found = remembered_.find(path);
  return found != remembered_.end() ? found->second : nullptr;
}

void require_ended(const std::weak_ptr<Numbering>& lost) {
  if (!lost.expired()) {
    fail(
        Fault::io,
        "another connection or program has rewritten it while a statement of this connection is "
        "still reading it, so a rowid may now mean another row; end that statement and read again");
  }
}

}  // namespace legacy
