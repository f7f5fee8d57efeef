#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace frontend {

// A bar on standard error, if that is a terminal and the work is long. It is wiped when this ends.
class Progress {
 public:
  // `total` is 0 if it is not known.
  explicit Progress(uint64_t total = 0);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void set(uint64_t done) { done_.store(done, std::memory_order_relaxed); }

 private:
  void watch();
  std::string bar(size_t tick) const;

  uint64_t total_;
  std::atomic<uint64_t> done_ = 0;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool has_ended_ = false;
  std::thread thread_;
};

}  // namespace frontend
