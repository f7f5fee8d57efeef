#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoders/system/file.h"

namespace legacy {

// Any number of pages in bounded memory: what does not fit goes to a temporary file.
class PageStore {
 public:
  static constexpr size_t kPageBytes = 4096;
  using Page = std::array<uint8_t, kPageBytes>;
  using Slot = uint32_t;

  explicit PageStore(std::string spill_folder) : spill_folder_(std::move(spill_folder)) {}

  // The page's content is unspecified until it is written.
  Slot allocate();
  void release(Slot slot) { free_.push_back(slot); }

  // A page stays where it is until the next call.
  const Page& read(Slot slot) { return frame_for(slot, true).page; }
  Page& modify(Slot slot);

 private:
  static constexpr size_t kFrames = 2048;

  struct Frame {
    Page page{};
    std::optional<Slot> slot;
    bool dirty = false;
  };

  Frame& frame_for(Slot slot, bool needs_content);

  std::string spill_folder_;
  std::optional<File> spill_;
  std::vector<std::unique_ptr<Frame>> frames_;  // slot s can only be in frame s % kFrames
  std::vector<Slot> free_;
  Slot slots_ = 0;
};

}  // namespace legacy
