#include "decoders/parts/sampling.h"

#include "decoders/base/interrupt.h"
#include "decoders/contract/table.h"
#include "decoders/parts/neighbours.h"

namespace legacy {

void TextSampler::Sink::add_memo(const std::function<ByteView(uint64_t)>& read_start) {
  constexpr uint64_t kBytesOfEach = 2048;
  if (memos_taken_ > memos_allowed_) {
    return;
  }
  ++memos_taken_;
  try {
    if (const ByteView text = read_start(kBytesOfEach); text.until('\0').size() == text.size()) {
      guess_.add(text);
    }
  } catch (const Error&) {
    return;  // the queries that read this memo will say so
  }
}

// The records are taken in runs that are spread over the table, and the last ends at its end.
void TextSampler::feed(EncodingGuess& guess, uint64_t most_bytes, uint64_t most_memos) const {
  constexpr uint64_t kRuns = 64;
  for (const std::string& name : names) {
    guess.add(ByteView(name));
  }
  const uint64_t reach = is_compressed ? std::min(count, most_bytes / record_bytes + 1) : count;
  const uint64_t run_length =
      std::max<uint64_t>(most_bytes / kRuns / std::max(record_bytes, 64U), 1);
  Sink sink(guess);
  try {
    for (uint64_t run = 0; run < kRuns; ++run) {
      const Range share{reach * run / kRuns, reach * (run + 1) / kRuns};
      const uint64_t length = std::min(run_length, share.size());
      const uint64_t first = run + 1 < kRuns ? share.first : share.end - length;
      for (uint64_t record = first; record < first + length && !guess.has_share(run + 1, kRuns);
           ++record) {
        may_stop_at(record);
        sink.memos_allowed_ = most_memos * (record + 1) / reach;
        read(record, sink);
      }
    }
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged) {
      throw;  // damage is left to the queries that meet it
    }
  }
}

// Less will do to catch a claim that is plainly false.
EncodingGuess TextSampler::sample(bool has_claim) const {
  EncodingGuess guess(pages);
  feed(guess, has_claim && count * record_bytes > (1 << 20) ? 1 << 18 : 1 << 20,
       has_claim ? 32 : 256);
  guess.drop_scrambled(!has_claim);
  return guess;
}

// Null if they do not decide.
const Encoding* TextSampler::by_neighbours(const EncodingGuess& guess, const Encoding& chosen,
                                           const Options& options) const {
  const Encoding* usual = guess.is_thin() ? usual_encoding_beside(path, format, options) : nullptr;
  return usual != nullptr && (usual == &chosen || guess.allows(*usual, chosen)) ? usual : nullptr;
}

EncodingChoice TextSampler::choose(const Options& options, EncodingChoice claim) const {
  if (options.encoding != nullptr) {
    return {options.encoding, EncodingSource::option};
  }
  const EncodingGuess guess = sample(claim.encoding != nullptr);
  EncodingChoice choice = guess.result(claim);
  const bool is_guess = choice.source == EncodingSource::guess;
  if (const Encoding* usual =
          is_guess ? by_neighbours(guess, *choice.encoding, options) : nullptr) {
    choice.encoding = usual;
  }
  choice.is_borne_out = guess.has_words() && !(is_guess && guess.is_thin());
  return choice;
}

EncodingChoice TextSampler::choose_or_default(const Options& options, EncodingChoice claim) const {
  if (options.encoding != nullptr || claim.encoding == nullptr) {
    return choose(options, claim);
  }
  const EncodingGuess guess = sample(false);
  const EncodingChoice found = guess.result({});
  const bool is_guess = found.source == EncodingSource::guess;
  const Encoding* usual = is_guess ? by_neighbours(guess, *found.encoding, options) : nullptr;
  const Encoding* chosen =
      usual != nullptr ? usual
      : is_guess && found.encoding != claim.encoding && guess.reads_as_text(*found.encoding)
          ? found.encoding
          : claim.encoding;
  return {chosen, chosen == claim.encoding ? claim.source : EncodingSource::guess,
          guess.has_words() && !guess.is_thin()};
}

void TextSampler::check(EncodingChoice choice, const Report& report) const {
  if (choice.source == EncodingSource::option) {
    return;
  }
  const std::string_view name = choice.encoding->name();
  if (choice.source == EncodingSource::guess || choice.source == EncodingSource::content) {
    say(report, Severity::warning,
        choice.source == EncodingSource::guess
            ? "the file names no encoding"
            : "the text cannot be in the encoding that the file names",
        ", so ", name, " was guessed; look at the text, and give encoding= if it is wrong");
  }
  EncodingGuess guess(pages, 1 << 16);
  feed(guess, uint64_t{1} << 48, 4096);
  guess.drop_scrambled(true);
  if (const std::optional<std::string> doubt = guess.doubt(choice)) {
    say(report, Severity::warning, *doubt);
  }
}

}  // namespace legacy
