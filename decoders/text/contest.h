// Each encoding is scored by how surprising a sample would be in the likeliest of its languages.
// The least surprising wins.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <vector>

#include "decoders/base/ascii.h"
#include "decoders/base/crc32.h"
#include "decoders/text/encoding.h"
#include "decoders/text/scoring.h"

namespace legacy::contest {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

// Real text costs about 3 for each byte, and random bytes over 5.
inline constexpr double kMostPerByteOfText = 4.2;

struct Word {
  std::string_view text;
  double weight = 1;
};

struct Sample {
  // A byte counts for less each time that it comes again, so that one odd letter or a prefix that
  // all values share cannot outvote the rest.
  template <class... Pools>
  explicit Sample(const Pools&... pools) {
    std::vector<std::pair<uint32_t, std::string_view>> shuffled;
    for (const auto* pool : {&pools...}) {
      for (const std::string_view text : *pool) {
        shuffled.emplace_back(crc32(ByteView(text)), text);
      }
    }
    std::sort(shuffled.begin(), shuffled.end());
    std::array<uint32_t, 256> seen{};
    for (const auto& [order, text] : shuffled) {
      double novelty = 0;
      double high = 0;
      for (const uint8_t byte : ByteView(text)) {
        novelty += byte >= 0x80 ? 1 / std::sqrt(seen[byte] + 1) : 0;
        high += byte >= 0x80 ? 1 : 0;
      }
      for (const uint8_t byte : ByteView(text)) {
        ++seen[byte];
      }
      add({text, novelty / high});
    }
  }

  void add(Word word) {
    words.push_back(word);
    weight += word.weight;
    for (const char c : word.text) {
      bytes += is_digit(c) ? 0 : word.weight;
      high_bytes += is_ascii(c) ? 0 : word.weight;
    }
  }

  std::vector<Word> words;
  double weight = 0;
  double bytes = 0;
  double high_bytes = 0;
};

struct Score {
  std::unique_ptr<Reading> reading;
  double cost = kNever;

  const Encoding& encoding() const { return reading->encoding(); }
};

// For an encoding that is given, and so may hold any language.
Score score(const Sample& sample, const Encoding& encoding);

// True if some bytes would become U+FFFD.
bool loses_bytes(const Sample& sample, const Encoding& encoding);

// Its cost includes the encoding's handicap. Loading a converter takes longer than all the scoring,
// so a multi-byte encoding is tried last, and only if it could win.
Score winner(const Sample& sample, CodePages pages, double limit = kNever);

bool is_text(const Sample& sample, const Score& score);

// A field's end may cut a character in two, so much text may lose a byte. Little text, or none, may
// not: Windows-1252 keeps every byte.
const Encoding& likeliest(const Sample& sample, CodePages pages, const Score& best);

const Encoding& likeliest(const Sample& sample, CodePages pages);

}  // namespace legacy::contest
