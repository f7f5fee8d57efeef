#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace legacy::ext {

// Buffers for short text that are lent to SQLite, which saves it a copy. A buffer is not reused
// until SQLite gives it back, which may be after the pool is gone.
class TextPool {
 public:
  static constexpr size_t kTextBytes = 256;

  TextPool() = default;
  TextPool(const TextPool&) = delete;
  TextPool& operator=(const TextPool&) = delete;
  ~TextPool() {
    for (Buffer* buffer : all_) {
      buffer->pool = nullptr;
    }
    while (free_ != nullptr) {
      delete std::exchange(free_, free_->next_free);
    }
  }

  // Room for kTextBytes and a NUL, with sixteen spare bytes before it. The same until lent.
  char* room() {
    if (free_ == nullptr) [[unlikely]] {
      grow();
    }
    return free_->text.data();
  }

  uint64_t returns() const { return returns_; }

  // Lends the buffer that `room` returned last.
  void lend() { free_ = free_->next_free; }
  static void give_back(void* text) {
    auto* const buffer =
        reinterpret_cast<Buffer*>(static_cast<char*>(text) - offsetof(Buffer, text));
    if (buffer->pool == nullptr) {
      delete buffer;
    } else {
      buffer->next_free = std::exchange(buffer->pool->free_, buffer);
      ++buffer->pool->returns_;
    }
  }

 private:
  struct Buffer {
    TextPool* pool = nullptr;
    Buffer* next_free = nullptr;
    std::array<char, 16> spare{};
    std::array<char, kTextBytes + 1> text{};
  };

  [[gnu::noinline]] void grow() {
    auto buffer = std::make_unique<Buffer>();
    buffer->pool = this;
    all_.push_back(buffer.get());
    free_ = buffer.release();
  }

  Buffer* free_ = nullptr;
  uint64_t returns_ = 0;
  std::vector<Buffer*> all_;
};

}  // namespace legacy::ext
