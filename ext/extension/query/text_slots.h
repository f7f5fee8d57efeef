#pragma once

#include <cstring>
#include <memory>

#include "decoders/base/block.h"
#include "decoders/base/value.h"
#include "ext/extension/host/host.h"

namespace legacy::ext {

// Buffers of one size, whose text is lent to SQLite, which saves it a copy. They last until it has
// given all of it back, which may be after this is gone.
class TextSlots {
 public:
  TextSlots() = default;
  // Each slot has kBlockLead spare bytes, then `room` for its text.
  TextSlots(size_t count, size_t room) : stride_(kHeadBytes + room), block_(new Block) {
    block_->bytes.reset(new char[count * stride_]);
    for (size_t slot = 0; slot < count; ++slot) {
      const Block* const owner = block_.get();
      std::memcpy(&block_->bytes[slot * stride_], &owner, sizeof(void*));
    }
  }

  size_t room() const { return block_ ? stride_ - kHeadBytes : 0; }
  char* first() const { return block_ ? block_->bytes.get() + kHeadBytes : nullptr; }
  size_t stride() const { return stride_; }
  // While it is, no slot may be written.
  bool is_lent() const { return block_ && block_->users > 1; }

  // `text` is that of a slot.
  static void lend(sqlite3_context* context, Value text) {
    const std::string_view bytes = text.bytes();
    ++block_of(bytes.data())->users;
    sqlite3_result_text(context, bytes.data(), static_cast<int>(bytes.size()),
                        [](void* lent) { Release()(block_of(static_cast<char*>(lent))); });
  }

 private:
  struct Block {
    size_t users = 1;
    std::unique_ptr<char[]> bytes;  // each slot starts with the address of this
  };
  struct Release {
    void operator()(Block* block) const {
      if (--block->users == 0) {
        delete block;
      }
    }
  };

  static constexpr size_t kHeadBytes = sizeof(void*) + kBlockLead;

  static Block* block_of(const char* text) {
    Block* block = nullptr;
    std::memcpy(&block, text - kHeadBytes, sizeof(void*));
    return block;
  }

  size_t stride_ = 0;
  std::unique_ptr<Block, Release> block_;
};

}  // namespace legacy::ext
