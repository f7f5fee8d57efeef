#pragma once

#include <algorithm>

#include "decoders/contract/table.h"
#include "decoders/text/guess.h"

// Which parts of a table feed the guess of its encoding. The work is bounded at any file size.
namespace legacy {

inline constexpr uint64_t kSampledBytes = 1 << 20;

// Calls `visit(record)`, which feeds the guess, for a bounded number of records in runs spread
// over the table. The last run ends at the last record.
template <class Visit>
void sample_records(uint64_t count, uint32_t stride, const EncodingGuess& guess, Visit visit) {
  constexpr uint64_t kRuns = 64;
  const uint64_t run_length = std::clamp<uint64_t>(kSampledBytes / kRuns / stride, 1, 256);
  for (uint64_t run = 0; run < kRuns; ++run) {
    const Range share{count * run / kRuns, count * (run + 1) / kRuns};
    const uint64_t length = std::min(run_length, share.size());
    const uint64_t first = run + 1 < kRuns ? share.first : share.end - length;
    for (uint64_t record = first; record < first + length && !guess.has_share(run + 1, kRuns);
         ++record) {
      visit(record);
    }
  }
}

// Feeds the guess the start of a few memos, spread like the sampled records.
class MemoSample {
 public:
  MemoSample(EncodingGuess& guess, uint64_t record_count)
      : guess_(guess), record_count_(record_count) {}

  // `read(most)` returns at most that many bytes of one of the record's memos.
  template <class Read>
  void add(uint64_t record, Read read) {
    if (taken_ > kMemos * (record + 1) / record_count_) {
      return;
    }
    ++taken_;
    try {
      if (const ByteView text = read(kBytesOfEach); text.until('\0').size() == text.size()) {
        guess_.add(text);
      }
    } catch (const Error&) {
      return;  // the queries that read this memo will say so
    }
  }

 private:
  static constexpr uint64_t kMemos = 256;
  static constexpr uint64_t kBytesOfEach = 2048;

  EncodingGuess& guess_;
  uint64_t record_count_;
  uint64_t taken_ = 0;
};

}  // namespace legacy
