#include "decoders/streams/sorter.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "decoders/base/interrupt.h"

namespace legacy {
namespace {

constexpr size_t kRunBufferBytes = 1 << 16;

// Most comparisons are settled by the first bytes, without going to the entry.
struct SortHandle {
  uint64_t first = 0;
  uint32_t second = 0;
  uint32_t offset = 0;
};

struct SortedRun {
  uint64_t next = 0;  // in the file
  uint64_t end = 0;
  std::string buffer;
  size_t used = 0;
};

}  // namespace

Sorter::Sorter(size_t entry_bytes, size_t memory, std::string spill_folder)
    : entry_bytes_(entry_bytes),
      most_in_memory_(std::max<size_t>(memory / (entry_bytes + sizeof(SortHandle)), 1)),
      spill_folder_(std::move(spill_folder)) {}

void Sorter::add(std::string_view entry) {
  if (entries_.size() == most_in_memory_ * entry_bytes_) {
    spill();
  } else if (entries_.size() >= kRunBufferBytes) {
    entries_.reserve(most_in_memory_ * entry_bytes_);
  }
  entries_ += entry;
}

void Sorter::drain_memory(const Sink& sink) {
  std::vector<SortHandle> handles;
  handles.reserve(entries_.size() / entry_bytes_);
  for (size_t offset = 0; offset < entries_.size(); offset += entry_bytes_) {
    std::array<uint8_t, 12> start{};
    std::memcpy(start.data(), &entries_[offset], std::min(start.size(), entry_bytes_));
    const ByteView bytes(start.data(), start.size());
    handles.push_back(
        {bytes.be<uint64_t>(0), bytes.be<uint32_t>(8), static_cast<uint32_t>(offset)});
  }
  std::sort(handles.begin(), handles.end(), [this](const SortHandle& a, const SortHandle& b) {
    return a.first != b.first ? a.first < b.first
           : a.second != b.second
               ? a.second < b.second
               : std::memcmp(&entries_[a.offset], &entries_[b.offset], entry_bytes_) < 0;
  });
  constexpr size_t kAhead = 8;
  for (size_t index = 0; index < handles.size(); ++index) {
    may_stop_at(index);
    prefetch(ByteView(entries_), handles[std::min(index + kAhead, handles.size() - 1)].offset);
    sink({&entries_[handles[index].offset], entry_bytes_});
  }
  entries_.clear();
}

void Sorter::spill() {
  const File& file = spill_ ? *spill_ : spill_.emplace(File::temporary(spill_folder_));
  uint64_t end = run_ends_.empty() ? 0 : run_ends_.back();
  std::string buffer;
  const auto flush = [&] {
    file.write(end, ByteView(buffer));
    end += buffer.size();
    buffer.clear();
  };
  drain_memory([&](std::string_view entry) {
    buffer += entry;
    if (buffer.size() >= kRunBufferBytes) {
      flush();
    }
  });
  flush();
  run_ends_.push_back(end);
}

void Sorter::merge(const Sink& sink) {
  const File& file = spill_.value();
  const auto refill = [&](SortedRun& run) {
    run.buffer.resize(static_cast<size_t>(std::min<uint64_t>(
        run.end - run.next, (kRunBufferBytes / entry_bytes_ + 1) * entry_bytes_)));
    file.read(run.next, writable(run.buffer));
    run.next += run.buffer.size();
    run.used = 0;
    return !run.buffer.empty();
  };
  const auto head = [this](const SortedRun* run) {
    return std::string_view(&run->buffer[run->used], entry_bytes_);
  };
  const auto later = [&](const SortedRun* a, const SortedRun* b) { return head(a) > head(b); };
  std::vector<SortedRun> runs(run_ends_.size());
  std::vector<SortedRun*> heap;
  for (size_t index = 0; index < runs.size(); ++index) {
    runs[index] = {index > 0 ? run_ends_[index - 1] : 0, run_ends_[index], {}};
    if (refill(runs[index])) {
      heap.push_back(&runs[index]);
    }
  }
  std::make_heap(heap.begin(), heap.end(), later);
  while (!heap.empty()) {
    may_stop();
    std::pop_heap(heap.begin(), heap.end(), later);
    SortedRun& run = *heap.back();
    sink(head(&run));
    run.used += entry_bytes_;
    if (run.used < run.buffer.size() || refill(run)) {
      std::push_heap(heap.begin(), heap.end(), later);
    } else {
      heap.pop_back();
    }
  }
}

void Sorter::drain(const Sink& sink) {
  if (run_ends_.empty()) {
    drain_memory(sink);
  } else {
    spill();
    merge(sink);
  }
}

}  // namespace legacy
