#include "decoders/streams/workers.h"

#include <atomic>
#include <condition_variable>
#include <cstring>
#include <list>
#include <mutex>
#include <system_error>
#include <vector>

#include "decoders/base/limits.h"
#include "decoders/system/process.h"

namespace legacy {
namespace {

constexpr size_t kBlockBytes = 1 << 18;
constexpr size_t kMostBlocks = kMaxBytesAhead / kBlockBytes;
// Of the file that is being read. More would only be wasted by a query that stops early.
constexpr size_t kMostBlocksOfPresent = 8;
constexpr size_t kBlocksBeforeStarting = 3;

using Block = std::unique_ptr<uint8_t[]>;

struct Job {
  std::shared_ptr<Stream> stream;
  uint64_t size = 0;
  uint64_t next = 0;  // the offset of the block after those that are ready
  std::list<Block> ready;
  bool busy = false;  // a thread is filling a block, and only it may touch the stream
  bool failed = false;
  bool present = false;
};

}  // namespace

class Workers::Crew {
 public:
  explicit Crew(size_t most_threads) : most_threads_(most_threads) {}

  // A forked child has none of the threads, and may find the mutex locked for good.
  bool is_orphaned() const { return process_number() != process_; }
  size_t threads() const { return threads_.size(); }

  void add(Job& job) {
    const std::lock_guard lock(mutex_);
    jobs_.push_back(&job);
    changed_.notify_all();
  }

  void remove(Job& job, std::list<Block>& held) {
    std::unique_lock lock(mutex_);
    std::erase(jobs_, &job);
    changed_.wait(lock, [&] { return !job.busy; });
    spare_.splice(spare_.end(), job.ready);
    spare_.splice(spare_.end(), held);
    changed_.notify_all();
  }

  // Exchanges the block in `held`, if any, for the job's next. False if that cannot be made.
  bool take(Job& job, std::list<Block>& held) {
    if (++blocks_taken_ == kBlocksBeforeStarting) {
      start();
    }
    std::unique_lock lock(mutex_);
    spare_.splice(spare_.begin(), held);
    job.present = true;
    changed_.notify_all();
    changed_.wait(lock, [&] { return !job.busy || !job.ready.empty(); });
    if (job.ready.empty() && !job.failed) {
      fill(job, lock);
    }
    if (!job.ready.empty()) {
      held.splice(held.end(), job.ready, job.ready.begin());
    }
    return !held.empty();
  }

  void stop() {
    {
      const std::lock_guard lock(mutex_);
      stopping_ = true;
      changed_.notify_all();
    }
    for (std::thread& thread : threads_) {
      thread.join();
    }
    threads_.clear();
  }

 private:
  void start() {
    threads_.reserve(most_threads_);
    try {
      while (threads_.size() < most_threads_ && !stopping_) {
        threads_.push_back(start_quiet_thread([this] { work(); }));
      }
    } catch (const std::system_error&) {
      return;  // fewer will do
    }
  }

  // Files that the reader has not reached come first, so that it and the workers are at different
  // ones.
  Job* choose() const {
    Job* chosen = nullptr;
    for (Job* job : jobs_) {
      const bool wants_more = !job->busy && !job->failed && job->next < job->size &&
                              (!job->present || job->ready.size() < kMostBlocksOfPresent);
      if (wants_more && (chosen == nullptr || (chosen->present && !job->present))) {
        chosen = job;
      }
    }
    return !spare_.empty() || blocks_made_ < kMostBlocks ? chosen : nullptr;
  }

  void work() {
    std::unique_lock lock(mutex_);
    while (!stopping_) {
      if (Job* job = choose()) {
        fill(*job, lock);
      } else {
        changed_.wait(lock);
      }
    }
  }

  // After any failure the reader goes on alone, and so meets the error in its proper place.
  void fill(Job& job, std::unique_lock<std::mutex>& lock) noexcept {
    std::list<Block> block;
    if (spare_.empty()) {
      ++blocks_made_;
    } else {
      block.splice(block.end(), spare_, spare_.begin());
    }
    job.busy = true;
    lock.unlock();
    const auto count = static_cast<size_t>(std::min<uint64_t>(kBlockBytes, job.size - job.next));
    bool failed = false;
    try {
      if (block.empty()) {
        block.push_back(Block(new uint8_t[kBlockBytes]));
      }
      job.stream->read(job.next, {block.front().get(), count});
    } catch (const std::exception&) {
      failed = true;
    }
    lock.lock();
    job.busy = false;
    job.failed = failed;
    job.next += count;
    (failed ? spare_ : job.ready).splice((failed ? spare_ : job.ready).end(), block);
    changed_.notify_all();
  }

  // These belong to the reader's thread.
  size_t most_threads_;
  int64_t process_ = process_number();
  size_t blocks_taken_ = 0;
  std::vector<std::thread> threads_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Job*> jobs_;
  std::list<Block> spare_;
  size_t blocks_made_ = 0;
  bool stopping_ = false;
};

namespace {

// What a forked child has of a worker's may be in any state, so it is never touched again.
template <class Thing>
void abandon(std::shared_ptr<Thing> thing) {
  static std::atomic<void*> last;
  last = new (std::nothrow) std::shared_ptr<Thing>(std::move(thing));
}

class StreamAhead final : public Stream {
 public:
  StreamAhead(std::shared_ptr<Workers::Crew> crew, const Source& source)
      : crew_(std::move(crew)), source_(source) {
    job_->stream = source.open_apart();
    job_->size = size_ = job_->stream->size();
    crew_->add(*job_);
  }
  ~StreamAhead() override { leave(); }

  uint64_t size() const override { return size_; }

  void read(uint64_t offset, std::span<uint8_t> into) override {
    while (!into.empty() && reach(offset)) {
      const auto inside = static_cast<size_t>(offset % kBlockBytes);
      const size_t count = std::min(into.size(), kBlockBytes - inside);
      std::memcpy(into.data(), held_.front().get() + inside, count);
      into = into.subspan(count);
      offset += count;
    }
    if (!into.empty()) {
      leave();
      alone_ = alone_ ? alone_ : source_.open();
      alone_->read(offset, into);
    }
  }

 private:
  // Makes the held block the one with that offset, unless it has gone by.
  bool reach(uint64_t offset) {
    while (job_ && blocks_taken_ <= offset / kBlockBytes) {
      if (crew_->is_orphaned() || !crew_->take(*job_, held_)) {
        return false;
      }
      ++blocks_taken_;
    }
    return job_ && blocks_taken_ == offset / kBlockBytes + 1;
  }

  void leave() {
    if (job_ && crew_->is_orphaned()) {
      abandon(std::move(job_));
    } else if (job_) {
      crew_->remove(*job_, held_);
    }
    job_.reset();
  }

  std::shared_ptr<Workers::Crew> crew_;
  const Source& source_;
  std::shared_ptr<Job> job_ = std::make_shared<Job>();
  uint64_t size_ = 0;
  std::list<Block> held_;
  uint64_t blocks_taken_ = 0;
  std::shared_ptr<Stream> alone_;
};

}  // namespace

Workers::Workers(size_t most_threads) : crew_(std::make_shared<Crew>(most_threads)) {}

Workers::~Workers() {
  if (crew_->is_orphaned()) {
    abandon(std::move(crew_));
  } else {
    crew_->stop();
  }
}

size_t Workers::usual_count() {
  constexpr size_t kMostUseful = 7;
  return std::min<size_t>(std::max(std::thread::hardware_concurrency(), 1U) - 1, kMostUseful);
}

std::shared_ptr<Stream> Workers::read_ahead(const Source& source) {
  return crew_->is_orphaned() ? source.open() : std::make_shared<StreamAhead>(crew_, source);
}

size_t Workers::files_wanted_ahead() const { return 2 * crew_->threads(); }

}  // namespace legacy
