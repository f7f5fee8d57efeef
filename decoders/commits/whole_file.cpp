#include "decoders/commits/whole_file.h"

#include <algorithm>

namespace legacy {

void WholeFileTransaction::savepoint(int number) {
  savepoints_.resize(std::max(savepoints_.size(), static_cast<size_t>(number) + 1), change_count());
}

void WholeFileTransaction::release(int number) {
  savepoints_.resize(std::min(savepoints_.size(), static_cast<size_t>(std::max(number, 0))));
}

void WholeFileTransaction::rollback_to(int number) {
  release(number + 1);
  if (number < 0 || savepoints_.size() > static_cast<size_t>(number)) {
    note_change();
    undo_to(savepoints_.empty() ? 0 : savepoints_.back());
  }
}

void WholeFileTransaction::sync() {
  if (file_ && !is_synced_) {
    is_changed() ? file_->put(bytes()) : file_->restore();
    is_synced_ = true;
  }
}

void WholeFileTransaction::commit() noexcept {
  if (file_) {
    on_end(file_->stamp(), is_changed());
    file_.reset();
  }
}

void WholeFileTransaction::rollback() noexcept {
  if (!file_) {
    return;
  }
  undo_all();
  try {
    file_->restore();
    on_end(file_->stamp(), false);
    file_.reset();
  } catch (const std::exception&) {
    file_.reset();  // the file is whole, with the changes
  }
}

}  // namespace legacy
