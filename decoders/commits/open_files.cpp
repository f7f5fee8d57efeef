#include "decoders/commits/open_files.h"

#include "decoders/commits/journal.h"
#include "decoders/commits/unit_of_work.h"
#include "decoders/system/file.h"
#include "decoders/tree/location.h"

namespace legacy {

std::string SharedFile::journal_path() const { return Journal::path_for(path_); }

std::shared_ptr<void> SharedFile::mark_reader() {
  std::shared_ptr<Reading> reading = reading_.lock();
  if (!reading) {
    reading_ = reading = std::make_shared<Reading>(path_, id_, ledger_->numberings.hold(path_));
    if (!reading->numbering->file) {
      reading->numbering->file = reading->mark.stamp();
    }
  }
  return reading;
}

std::weak_ptr<Numbering> SharedFile::lost_numbering() const {
  const std::shared_ptr<Numbering> numbering = ledger_->numberings.running(path_);
  if (!numbering || !numbering->file) {
    return {};
  }
  const FileStamp now = stamp_of(path_).value_or(FileStamp());
  return now.id == numbering->file->id && now.size >= numbering->file->size ? nullptr : numbering;
}

void SharedFile::mark_again(ReaderMark& mark) const {
  if ((!mark.renew() || stamp_of(journal_path())) && !transaction()) {
    fail(Fault::io, "the file changed while it was being read; run the statement again");
  }
}

bool SharedFile::has_other_readers() const {
  const std::shared_ptr<Reading> own = reading_.lock();
  return ReaderMark::are_others_on(path_, id_, own ? &own->mark : nullptr);
}

std::shared_ptr<UnitOfWork> OpenFiles::replacement_of(const std::string& path) const {
  const auto found = replacements_.find(path);
  const auto work = found != replacements_.end() ? found->second.lock() : nullptr;
  return work && work->is_open() ? work : nullptr;
}

void OpenFiles::set_replacement(const std::string& path, const std::shared_ptr<UnitOfWork>& work) {
  std::erase_if(replacements_, [](const auto& entry) { return entry.second.expired(); });
  replacements_[path] = work;
}

bool OpenFiles::is_being_written(const std::string& path) const {
  return ledger_->held.contains(id_of(path));
}

uint64_t OpenFiles::revision_of(const std::set<FileId>& files) const {
  uint64_t revision = 0;
  for (const auto& [file, count] : ledger_->latest_changes) {
    revision = files.contains(file) ? std::max(revision, count) : revision;
  }
  return revision;
}

std::shared_ptr<SharedFile> OpenFiles::find(OpenFiles* registry, const std::string& path) {
  const std::pair key(real_path(path), id_of(path));
  if (registry == nullptr) {
    return std::make_shared<SharedFile>(key.first, key.second, std::make_shared<Ledger>());
  }
  return registry->files_.find(key, [&](const std::shared_ptr<SharedFile>& known) {
    return known ? known : std::make_shared<SharedFile>(key.first, key.second, registry->ledger_);
  });
}

}  // namespace legacy
