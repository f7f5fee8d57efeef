#include "decoders/text/contest.h"

#include <utility>

#include "decoders/text/languages.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy::contest {
namespace {

// The readings go through the words together, and those that fall far behind drop out. No reading
// if none costs less than `limit`.
Score race(std::vector<Score> field, const Sample& sample, double limit) {
  constexpr double kHopeless = 50;
  const auto by_cost = [](const Score& a, const Score& b) { return a.cost < b.cost; };
  for (auto word = sample.words.begin(); word != sample.words.end() && !field.empty(); ++word) {
    for (Score& each : field) {
      each.cost += word->weight * each.reading->cost(word->text);
    }
    const double worst =
        std::min(limit, std::min_element(field.begin(), field.end(), by_cost)->cost + kHopeless);
    std::erase_if(field, [worst](const Score& each) { return each.cost >= worst; });
  }
  return field.empty() ? Score()
                       : std::move(*std::min_element(field.begin(), field.end(), by_cost));
}

void enter(Readings readings, double handicap, std::vector<Score>& field) {
  for (std::unique_ptr<Reading>& reading : readings) {
    field.push_back({std::move(reading), handicap});
  }
}

bool is_among(const Encoding& encoding, CodePages pages) {
  constexpr int kThai = 874;
  return pages == CodePages::all || (pages == CodePages::windows ? encoding.code_page() >= kThai
                                                                 : encoding.code_page() < 1250);
}

}  // namespace

Score score(const Sample& sample, const Encoding& encoding) {
  std::vector<Score> field;
  enter(readings_of(encoding, true), 0, field);
  return race(std::move(field), sample, kNever);
}

bool loses_bytes(const Sample& sample, const Encoding& encoding) {
  TextDecoder decoder(encoding);
  return std::any_of(sample.words.begin(), sample.words.end(), [&](const Word& word) {
    return decoder.decode(ByteView(word.text)).utf8.find("\uFFFD") != std::string_view::npos;
  });
}

Score winner(const Sample& sample, CodePages pages, double limit) {
  std::vector<Score> field;
  for (const Encoding* encoding : guessed_encodings()) {
    if (encoding->kind() == Encoding::Kind::single_byte && is_among(*encoding, pages)) {
      enter(readings_of(*encoding, false), handicap_of(encoding->code_page()), field);
    }
  }
  Score alphabetic = race(std::exchange(field, {}), sample, limit);
  limit = std::min(limit, alphabetic.cost);
  for (const Encoding* encoding : guessed_encodings()) {
    const double handicap = handicap_of(encoding->code_page());
    std::vector<Score> trial;
    enter(kindest_readings_of(*encoding), handicap, trial);
    if (race(std::move(trial), sample, limit).reading) {
      enter(readings_of(*encoding, false), handicap, field);
    }
  }
  Score ideographic = race(std::move(field), sample, limit);
  return std::move(ideographic.reading ? ideographic : alphabetic);
}

bool is_text(const Sample& sample, const Score& score) {
  return score.reading && score.cost < handicap_of(score.encoding().code_page()) +
                                           kMostPerByteOfText * (sample.bytes + sample.weight);
}

const Encoding& likeliest(const Sample& sample, CodePages pages, const Score& best) {
  constexpr double kEnoughToLose = 2;
  if ((is_text(sample, best) && sample.weight >= kEnoughToLose) ||
      !loses_bytes(sample, best.encoding())) {
    return best.encoding();
  }
  std::vector<Score> field;
  for (const Encoding* encoding : guessed_encodings()) {
    if (encoding->kind() == Encoding::Kind::single_byte && is_among(*encoding, pages) &&
        !loses_bytes(sample, *encoding)) {
      enter(readings_of(*encoding, false), handicap_of(encoding->code_page()), field);
    }
  }
  const Score keeping = race(std::move(field), sample, kNever);
  return keeping.reading ? keeping.encoding() : *Encoding::numbered(1252);
}

const Encoding& likeliest(const Sample& sample, CodePages pages) {
  return likeliest(sample, pages, winner(sample, pages));
}

}  // namespace legacy::contest
