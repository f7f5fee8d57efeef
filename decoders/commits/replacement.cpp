#include "decoders/commits/replacement.h"

#include "decoders/system/file.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

constexpr uint64_t kReplacerLockByte = (uint64_t{1} << 62) - 1;

void lock_for_replacing(const File& file) {
  if (!file.try_lock(kReplacerLockByte, 1, File::Lock::exclusive)) {
    fail(Fault::busy, "it is locked: another connection is writing to it");
  }
}

}  // namespace

std::string Replacement::place_of(const std::string& path) {
  return system_stamp_of(path) ? real_path(path)
                               : join_path(real_path(folder_of(path)), file_name_of(path));
}

Replacement::Replacement(std::string place) : place_(std::move(place)) {
  // The writer before us may replace it between the opening and the locking.
  for (int attempt = 0;
       attempt < 3 && system_stamp_of(place_) && (!stamp_ || system_stamp_of(place_) != stamp_);
       ++attempt) {
    file_.reset();
    lock_for_replacing(file_.emplace(place_, File::Access::write));
    stamp_ = file_->stamp();
  }
  if (file_ && stamp_) {
    if (stamp_->size > INT32_MAX) {
      fail(Fault::too_big, "it is over 2 GiB, so it can only be read");
    }
    std::string bytes(static_cast<size_t>(stamp_->size), '\0');
    file_->read(0, writable(bytes));
    original_ = std::make_shared<const std::string>(std::move(bytes));
  }
}

Replacement::~Replacement() {
  try {
    if (!spare_name_.empty()) {
      remove_file(spare_name_);
    }
  } catch (const std::exception&) {
    return;  // it is only a copy
  }
}

void Replacement::keep_old_file() {
  std::string name = unused_name(place_);
  std::error_code error;
  std::filesystem::create_hard_link(native_path(place_), native_path(name), error);
  spare_name_ = error ? "" : std::move(name);
}

void Replacement::require_untouched() const {
  if (!is_same_content(system_stamp_of(place_), stamp_)) {
    fail(Fault::io, "another program changed it during the transaction; nothing was written");
  }
}

void Replacement::put(std::string_view content) {
  const std::string name = unused_name(place_);
  File draft(name, File::Access::create);
  try {
    lock_for_replacing(draft);
    if (stamp_) {
      draft.protect_like(File(place_, File::Access::read));
    }
    draft.write(0, ByteView(content));
    draft.sync();
    require_untouched();
    if (stamp_ && !is_replaced_ && spare_name_.empty()) {
      keep_old_file();
    }
    if (!File::kMayBeReplacedWhileOpen) {
      file_.reset();
    }
    (stamp_ ? rename_over : rename_to_new)(name, place_);
  } catch (const std::exception&) {
    remove_file(name);
    throw;
  }
  is_replaced_ = true;
  stamp_ = file_.emplace(std::move(draft)).stamp();
  sync_folder(folder_of(place_));
}

void Replacement::restore() {
  if (is_replaced_ && !spare_name_.empty()) {
    file_.reset();
    rename_over(spare_name_, place_);
    spare_name_.clear();
    is_replaced_ = false;
    stamp_ = file_.emplace(place_, File::Access::write).stamp();
    lock_for_replacing(*file_);
    sync_folder(folder_of(place_));
  } else if (is_replaced_ && original_) {
    put(*original_);
  } else if (is_replaced_) {
    file_.reset();
    stamp_.reset();
    remove_file(place_);
  }
  is_replaced_ = false;
}

}  // namespace legacy
