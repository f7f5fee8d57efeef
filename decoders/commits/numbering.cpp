#include "decoders/commits/numbering.h"

namespace legacy {

std::shared_ptr<Numbering> Numberings::hold(const std::string& path) {
  const std::shared_ptr<Hold> held = holds_.find(path, [](const std::shared_ptr<Hold>& known) {
    return known ? known : std::make_shared<Hold>();
  });
  return {held, held->numbering.get()};
}

std::shared_ptr<Numbering> Numberings::running(const std::string& path) {
  const std::shared_ptr<Hold> held = holds_.known(path);
  return held ? std::shared_ptr<Numbering>(held, held->numbering.get()) : nullptr;
}

void Numberings::remember(const std::string& path, bool was_shown) {
  const std::shared_ptr<Hold> held = holds_.known(path);
  const std::shared_ptr<Numbering>& numbering = remembered_[path] =
      held ? held->numbering : std::make_shared<Numbering>();
  numbering->was_shown = numbering->was_shown || was_shown;
}

void Numberings::recall(const std::string& path) {
  const std::shared_ptr<Hold> held = holds_.known(path);
  const auto found = remembered_.find(path);
  if (held && found != remembered_.end() && !held->numbering->was_shown) {
    *held->numbering = *found->second;
    found->second = held->numbering;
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
