#include "ext/frontends/command/report.h"

#include <algorithm>

#include "ext/frontends/command/system.h"
#include "ext/frontends/command/text.h"

namespace command {
namespace {

constexpr size_t kBarWidth = 40;

}  // namespace

std::string Report::line(const char* severity, const std::string& table,
                         const std::string& message) {
  return harmless(severity + (table.empty() ? "" : ": " + table) + ": " + message) + '\n';
}

void Report::fail(const std::string& table, const std::string& message) {
  lines_.push_back(line("error", table, message));
  ++errors_;
  has_failed_ = true;
}

int Report::show() const {
  for (const std::string& each : lines_) {
    write_to_terminal(stderr, each);
  }
  if (!summary_.empty() && is_terminal(stderr)) {
    const size_t warnings = lines_.size() - errors_;
    write_to_terminal(stderr, harmless(summary_) +
                                  (warnings > 0 ? "; " + counted(warnings, "warning") : "") +
                                  (errors_ > 0 ? "; " + counted(errors_, "error") : "") + ".\n");
  }
  return has_failed_ ? 1 : 0;
}

Progress::Progress(sqlite3* db, uint64_t total)
    : db_(db), total_(total), thread_([this] { watch(); }) {}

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
    if (is_asked_to_stop()) {
      sqlite3_interrupt(db_);
    }
    if (is_shown && ++tick >= kTicksUnseen) {
      write_to_terminal(stderr, bar(tick));
    }
  }
  if (tick >= kTicksUnseen) {
    write_to_terminal(stderr, std::string(kBarWidth + 10, ' ').insert(0, 1, '\r') + '\r');
  }
}

}  // namespace command
