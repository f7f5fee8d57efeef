#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "decoders/base/bytes.h"
#include "decoders/text/encoding.h"

namespace legacy {

// The DOS code page of the systems that have this Windows one, or the reverse. Null if there is
// none.
const Encoding* sibling_of(const Encoding& encoding);

// Finds a table's encoding from a sample of its text. The same values always give the same answer.
class EncodingGuess {
 public:
  static constexpr size_t kUsualBytes = 3072;

  // It keeps up to `most_bytes` of words.
  explicit EncodingGuess(CodePages pages = CodePages::all, size_t most_bytes = kUsualBytes)
      : pages_(pages), most_bytes_(most_bytes) {}

  // Keeps the distinct words of `value` that are not ASCII, until the sample is full.
  // A `column` is any number that tells it from the others; memos and names have none.
  void add(ByteView value, std::optional<size_t> column = std::nullopt);
  // Call it after the last `add`. Takes out the columns that hold scrambled bytes, unless no other
  // has anything to show. Doing it `thoroughly` costs as much as a guess.
  void drop_scrambled(bool thoroughly);
  // True if the sample is at least `parts` / `whole` full.
  bool has_share(uint64_t parts, uint64_t whole) const {
    return std::max(utf8_.bytes, others_.bytes) * whole >= most_bytes_ * parts;
  }

  // What the file claims, unless the text is overwhelmingly against that; the guess if it claims
  // none.
  EncodingChoice result(EncodingChoice claim = {}) const;
  // True if there are words, but too few to settle it.
  bool is_thin() const;
  bool has_words() const { return !utf8_.words.empty() || !others_.words.empty(); }
  // True if the text reads nearly as well in `other` as in `chosen`, and loses nothing.
  bool allows(const Encoding& other, const Encoding& chosen) const;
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

  struct ColumnWords {
    bool is_masked() const { return with_controls * 4 > values; }

    std::vector<std::string> words;  // those among `others_`
    size_t values = 0;
    size_t with_controls = 0;
  };

  void drop(const ColumnWords& column);
  bool is_mostly_utf8() const { return utf8_.values > others_.values; }
  const Encoding& for_utf8() const;

  CodePages pages_;
  size_t most_bytes_;
  Pool utf8_;
  Pool others_;
  std::map<size_t, ColumnWords> columns_;
};

}  // namespace legacy
