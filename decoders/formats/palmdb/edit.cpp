#include "decoders/formats/palmdb/edit.h"

#include <ctime>

#include "decoders/base/dates.h"
#include "decoders/commits/open_files.h"

namespace legacy::palmdb {
namespace {

constexpr uint32_t kHighestId = 0xFFFFFF;

// In the header.
constexpr size_t kModified = 40;
constexpr size_t kChangeCount = 48;
constexpr size_t kInfoOffsets[] = {52, 56};
constexpr size_t kIdSeed = 68;
constexpr size_t kNextList = 72;
constexpr size_t kRecordCount = 76;

}  // namespace

uint32_t present_time() {
  return static_cast<uint32_t>(std::time(nullptr) + (kDayOfUnixEpoch - kDayOf1904) * 86'400);
}

std::shared_ptr<Edit> Edit::find(const std::string& path, const Options& options) {
  return options.open_files ? std::dynamic_pointer_cast<Edit>(
                                  options.open_files->replacement_of(Replacement::place_of(path)))
                            : nullptr;
}

std::shared_ptr<Edit> Edit::join(const std::string& path, const Options& options) {
  std::shared_ptr<Edit> edit = find(path, options);
  if (!edit) {
    const std::string place = Replacement::place_of(path);
    edit = std::make_shared<Edit>(place);
    if (options.open_files) {
      options.open_files->set_replacement(place, edit);
    }
  }
  return edit;
}

Edit::Edit(const std::string& place) : WholeFileTransaction(place) {
  if (!file().original()) {
    fail(Fault::missing, "the file is gone");
  }
  draft_->bytes = *file().original();
  Reader reader(draft_);
  draft_->records = Container(reader).records;
  const ByteView bytes(draft_->bytes);
  list_end_ = kHeaderBytes + draft_->records.size() * kEntryBytes;
  first_record_ = draft_->records.empty() ? bytes.size() : draft_->records[0].offset;
  last_id_ = bytes.be<uint32_t>(kIdSeed) & kHighestId;
  bool is_sound = bytes.be<uint32_t>(kNextList) == 0;
  for (const size_t at : kInfoOffsets) {
    is_sound = is_sound && (bytes.be<uint32_t>(at) == 0 || bytes.be<uint32_t>(at) >= list_end_);
  }
  for (const RecordEntry& entry : draft_->records) {
    is_sound = is_sound && entry.whole && entry.size < kLargestPiece;
    last_id_ = std::max(last_id_, entry.id);
  }
  if (!is_sound) {
    fail(Fault::damaged, "its pieces do not lie end to end, so it could not be written back whole");
  }
}

uint32_t Edit::unused_id() {
  if (last_id_ < kHighestId) {
    return ++last_id_;
  }
  if (taken_ids_.empty()) {
    taken_ids_.resize(size_t{UINT16_MAX} * 2 + 2);
    for (const RecordEntry& entry : draft_->records) {
      taken_ids_[entry.id < taken_ids_.size() ? entry.id : 0] = true;
    }
  }
  const auto free = std::find(taken_ids_.begin() + 1, taken_ids_.end(), false);
  if (free == taken_ids_.end()) {
    fail(Fault::too_big, "this transaction has used up the ids of records");
  }
  *free = true;
  return static_cast<uint32_t>(free - taken_ids_.begin());
}

void Edit::put(size_t record, std::string_view bytes, bool is_deleted) {
  std::vector<RecordEntry>& records = draft_->records;
  const bool is_new = record >= records.size();
  if (is_new && records.size() == UINT16_MAX) {
    fail(Fault::constraint, "a Palm database holds at most ", UINT16_MAX,
         " records; legacy_pack drops the deleted ones");
  }
  if (draft_->bytes.size() + bytes.size() > INT32_MAX) {
    fail(Fault::too_big, "the file and this transaction's changes would pass 2 GiB");
  }
  RecordEntry entry = is_new ? RecordEntry{.id = unused_id()} : records[record];
  entry.offset = static_cast<uint32_t>(draft_->bytes.size());
  entry.size = static_cast<uint32_t>(bytes.size());
  entry.attributes =
      static_cast<uint8_t>((entry.attributes & ~RecordEntry::kDeleted) | RecordEntry::kDirty |
                           (is_deleted ? RecordEntry::kDeleted : 0));
  draft_->bytes += bytes;
  undos_.push_back({record, is_new ? std::nullopt : std::optional(records[record])});
  records.resize(std::max(records.size(), record + 1));
  records[record] = entry;
  ++draft_->revision;
  note_change();
}

uint64_t Edit::pack() {
  const auto dropped = std::count_if(draft_->records.begin(), draft_->records.end(),
                                     [](const RecordEntry& entry) { return entry.is_deleted(); });
  is_packed_ = dropped > 0;
  note_change();
  return static_cast<uint64_t>(dropped);
}

void Edit::undo_to(size_t count) noexcept {
  for (; undos_.size() > count; undos_.pop_back()) {
    ++draft_->revision;
    if (const auto& [record, before] = undos_.back(); before) {
      draft_->records[record] = *before;
    } else {
      draft_->records.resize(record);
    }
  }
}

void Edit::undo_all() noexcept {
  is_packed_ = false;
  undo_to(0);
}

std::string Edit::bytes() const {
  const ByteView old(draft_->bytes);
  std::vector<RecordEntry> records = draft_->records;
  std::erase_if(records,
                [this](const RecordEntry& entry) { return is_packed_ && entry.is_deleted(); });
  const auto shift = static_cast<uint32_t>(kHeaderBytes + records.size() * kEntryBytes - list_end_);
  std::string file(old.head(kHeaderBytes).chars());
  overwrite(file, kModified, be_bytes(present_time()));
  overwrite(file, kChangeCount, be_bytes(old.be<uint32_t>(kChangeCount) + 1));
  for (const size_t at : kInfoOffsets) {
    overwrite(file, at, be_bytes(old.be<uint32_t>(at) == 0 ? 0 : old.be<uint32_t>(at) + shift));
  }
  overwrite(file, kIdSeed, be_bytes(std::max(old.be<uint32_t>(kIdSeed), last_id_)));
  overwrite(file, kRecordCount, be_bytes(static_cast<uint16_t>(records.size())));
  uint32_t offset = static_cast<uint32_t>(first_record_) + shift;
  for (const RecordEntry& entry : records) {
    (file += be_bytes(offset)) += be_bytes(uint32_t{entry.attributes} << 24 | entry.id);
    offset += entry.size;
  }
  file += old.sub(list_end_, first_record_ - list_end_).chars();
  for (const RecordEntry& entry : records) {
    file += old.sub(entry.offset, entry.size).chars();
  }
  return file;
}

}  // namespace legacy::palmdb
