#pragma once

#include <optional>
#include <set>
#include <string>

#include "decoders/base/bytes.h"
#include "decoders/text/encoding.h"

namespace legacy {

// Finds a table's encoding from a sample of its text. The same values always give the same answer.
class EncodingGuess {
 public:
  enum class Pages : uint8_t { all, windows };
  static constexpr size_t kUsualBytes = 3072;

  // It keeps up to `most_bytes` of words.
  explicit EncodingGuess(Pages pages = Pages::all, size_t most_bytes = kUsualBytes)
      : pages_(pages), most_bytes_(most_bytes) {}

  // Keeps the distinct words of `value` that are not ASCII, until the sample is full.
  void add(ByteView value);
  // True if the sample is at least `parts` / `whole` full.
  bool has_share(uint64_t parts, uint64_t whole) const {
    return std::max(utf8_.bytes, others_.bytes) * whole >= most_bytes_ * parts;
  }

  // What the file claims, unless the text is overwhelmingly against that; the guess if it claims
  // none.
  EncodingChoice result(EncodingChoice claim = {}) const;
  // False if the sample is not like any known language in that encoding.
  bool reads_as_text(const Encoding& encoding) const;
  // For legacy_check: where the text speaks against the choice.
  std::optional<std::string> doubt(EncodingChoice choice) const;

 private:
  // The words of some of the values.
  struct Pool {
    std::set<std::string, std::less<>> words;
    size_t bytes = 0;
    size_t values = 0;
  };

  bool is_mostly_utf8() const { return utf8_.values > others_.values; }
  const Encoding& for_utf8() const;

  Pages pages_;
  size_t most_bytes_;
  Pool utf8_;
  Pool others_;
};

}  // namespace legacy
