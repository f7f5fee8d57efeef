#include <doctest/doctest.h>

#include "decoders/streams/mapping_trial.h"
#include "decoders/streams/reader.h"
#include "decoders/streams/sorter.h"
#include "decoders/streams/testing.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

TEST_CASE("sorting gives the same in any amount of memory") {
  std::mt19937 random(16);
  for (const size_t memory : {1U, 700U, 1U << 20}) {
    constexpr size_t kEntryBytes = 15;
    Sorter sorter(kEntryBytes, memory, path_text(std::filesystem::temp_directory_path()));
    std::vector<std::string> expected(500, std::string(kEntryBytes, 'a'));
    for (std::string& entry : expected) {
      entry[random() % kEntryBytes] = static_cast<char>(random());
      sorter.add(entry);
    }
    std::sort(expected.begin(), expected.end());
    std::vector<std::string> sorted;
    sorter.drain([&](std::string_view entry) { sorted.emplace_back(entry); });
    CHECK(sorted == expected);
  }
}

TEST_CASE("a reader without a mapping shows the file's bytes, in any order of reads") {
  std::mt19937 random(4);
  const std::string content = random_bytes(random, 400'000);
  Reader reader(stream_with(content));
  size_t offset = 0;
  for (int round = 0; round < 5000; ++round) {
    offset = (round % 50 == 0 ? random() : offset + random() % 3000) % content.size();
    const size_t length = random() % (round % 100 == 0 ? 200'000 : 2000);
    REQUIRE(reader.up_to(offset, length).chars() == content.substr(offset, length));
  }
  CHECK(reader.terminated(7, 'x', 100'000).value().size() == content.find('x', 7) - 7);
  CHECK_THROWS_AS(reader.at(content.size() - 1, 2), Error);
}

// Reads twice, then shows all its bytes, the last of which is its canary.
class TurningStream final : public Stream {
 public:
  explicit TurningStream(const std::string& content) : content_(content) {}

  uint64_t size() const override { return content_.size(); }
  void read(uint64_t offset, std::span<uint8_t> into) override {
    REQUIRE(++reads_ <= 2);
    std::memcpy(into.data(), &content_[offset], into.size());
  }
  ByteView whole() const override { return reads_ == 2 ? ByteView(content_) : ByteView(); }
  const uint8_t* canary() const override {
    return reads_ == 2 ? whole().data() + size() - 1 : nullptr;
  }
  void verify() const override { File::fail_cut_short(); }

 private:
  const std::string& content_;
  int reads_ = 0;
};

TEST_CASE("a reader follows a stream that turns into a mapping, and then heeds its canary") {
  std::mt19937 random(7);
  std::string content = random_bytes(random, 50'000) + 'x';
  Reader reader(std::make_shared<TurningStream>(content));
  CHECK_FALSE(reader.is_stable());
  for (size_t offset = 0; offset < content.size(); offset += 90) {
    REQUIRE(reader.up_to(offset, 100).chars() == content.substr(offset, 100));
  }
  CHECK(reader.is_stable());
  CHECK(reader.size() == content.size());
  CHECK_THROWS_AS(reader.at(content.size() - 1, 2), Error);
  CHECK_NOTHROW(reader.verify());
  content.back() = '\0';
  CHECK_THROWS_AS(reader.verify(), Error);
}

TEST_CASE("a mapping is tried once, on a large file, against the quickest read") {
  constexpr size_t kMegabyte = 1 << 20;
  const std::string mapping(16 * kMegabyte, 'x');
  const auto hour = [](int count) {
    return MappingTrial::Clock::time_point(std::chrono::hours(count));
  };
  MappingTrial slow_scan;
  slow_scan.note_read(kMegabyte, hour(100), hour(101));
  slow_scan.note_read(kMegabyte, hour(121), hour(122));
  CHECK_FALSE(slow_scan.is_due(mapping.size()));

  MappingTrial trial;
  trial.note_read(kMegabyte, hour(100), hour(101));
  CHECK_FALSE(trial.is_due(mapping.size()));
  trial.note_read(kMegabyte, hour(106), hour(107));
  CHECK_FALSE(trial.is_due(mapping.size() - 1));
  CHECK(trial.is_due(mapping.size()));
  CHECK_FALSE(trial.is_due(mapping.size()));
  CHECK(trial.favours(ByteView(mapping)));
  trial.note_read(kMegabyte, hour(107), hour(107));
  CHECK_FALSE(trial.favours(ByteView(mapping)));
}

}  // namespace
}  // namespace legacy
