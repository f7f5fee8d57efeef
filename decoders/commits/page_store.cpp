#include "decoders/commits/page_store.h"

#include "decoders/system/file.h"

namespace legacy {

PageStore::Slot PageStore::allocate() {
  const Slot slot = free_.empty() ? slots_ : free_.back();
  frame_for(slot, false).dirty = true;
  if (free_.empty()) {
    ++slots_;
  } else {
    free_.pop_back();
  }
  return slot;
}

PageStore::Page& PageStore::modify(Slot slot) {
  Frame& frame = frame_for(slot, true);
  frame.dirty = true;
  return frame.page;
}

PageStore::Frame& PageStore::frame_for(Slot slot, bool needs_content) {
  while (frames_.size() <= slot % kFrames) {
    frames_.push_back(std::make_unique<Frame>());
  }
  Frame& frame = *frames_[slot % kFrames];
  if (frame.slot == slot) {
    return frame;
  }
  if (frame.slot && frame.dirty) {
    if (!spill_) {
      spill_ = File::temporary(spill_folder_);
    }
    spill_->write(uint64_t{*frame.slot} * kPageBytes, {frame.page.data(), kPageBytes});
  }
  frame.slot.reset();
  frame.dirty = false;
  if (needs_content) {
    spill_.value().read(uint64_t{slot} * kPageBytes, frame.page);
  }
  frame.slot = slot;
  return frame;
}

}  // namespace legacy
