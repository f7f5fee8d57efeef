#pragma once

#include <functional>

#include "decoders/contract/options.h"
#include "decoders/contract/problem.h"
#include "decoders/text/guess.h"

namespace legacy {

// Settles a table's encoding from what its file claims and a sample of its text. The work is
// bounded at any size of table.
class TextSampler {
 public:
  // Takes the text of one record.
  class Sink {
   public:
    // `column` is any number that tells it from the others.
    void add(ByteView text, size_t column) { guess_.add(text, column); }
    // `read(most)` returns at most that many bytes of a memo. It is called for only a few of them.
    void add_memo(const std::function<ByteView(uint64_t most)>& read_start);

   private:
    friend TextSampler;
    explicit Sink(EncodingGuess& guess) : guess_(guess) {}

    EncodingGuess& guess_;
    uint64_t memos_allowed_ = 0;
    uint64_t memos_taken_ = 0;
  };

  EncodingChoice choose(const Options& options, EncodingChoice claim) const;
  // For a claim that is only some program's default: the guess counts, unless it finds no text.
  EncodingChoice choose_or_default(const Options& options, EncodingChoice claim) const;
  // For legacy_check: it reads every record, and warns where the text speaks against the choice.
  void check(EncodingChoice choice, const Report& report) const;

  // With thin evidence, the tables of this format beside it decide.
  std::string path;
  std::string_view format;
  std::vector<std::string> names;
  uint64_t count = 0;
  uint32_t record_bytes = 1;
  bool is_compressed = false;  // so that only the first records can be reached quickly
  CodePages pages = CodePages::all;
  std::function<void(uint64_t record, Sink& sink)> read;

 private:
  EncodingGuess sample(bool has_claim) const;
  const Encoding* by_neighbours(const EncodingGuess& guess, const Encoding& chosen,
                                const Options& options) const;
  void feed(EncodingGuess& guess, uint64_t most_bytes, uint64_t most_memos) const;
};

}  // namespace legacy
