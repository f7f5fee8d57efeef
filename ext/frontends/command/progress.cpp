#include "ext/frontends/command/progress.h"

#include <algorithm>

#include "ext/frontends/support/system.h"

namespace frontend {
namespace {

constexpr size_t kBarWidth = 40;

}  // namespace

Progress::Progress(uint64_t total) : total_(total), thread_([this] { watch(); }) {}

Progress::~Progress() {
  {
    const std::lock_guard lock(mutex_);
    has_ended_ = true;
  }
  ended_.notify_all();
  thread_.join();
}

std::string Progress::bar(size_t tick) const {
  std::string cells(kBarWidth, ' ');
  if (total_ == 0) {
    cells[tick % kBarWidth] = '#';
    return "\r[" + cells + ']';
  }
  const uint64_t done = std::min(done_.load(std::memory_order_relaxed), total_);
  std::fill_n(cells.begin(), done * kBarWidth / total_, '#');
  return "\r[" + cells + "] " + std::to_string(done * 100 / total_) + "% ";
}

void Progress::watch() {
  constexpr size_t kTicksUnseen = 3;
  const bool is_shown = is_terminal(stderr);
  std::unique_lock lock(mutex_);
  size_t tick = 0;
  while (!ended_.wait_for(lock, std::chrono::milliseconds(100), [this] { return has_ended_; })) {
    if (is_shown && ++tick >= kTicksUnseen) {
      write_to_terminal(stderr, bar(tick));
    }
  }
  if (tick >= kTicksUnseen) {
    write_to_terminal(stderr, std::string(kBarWidth + 10, ' ').insert(0, 1, '\r') + '\r');
  }
}

}  // namespace frontend
