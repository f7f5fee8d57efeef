#include <doctest/doctest.h>

#include <random>

#include "decoders/storage/glob.h"
#include "decoders/storage/mapping_trial.h"
#include "decoders/storage/paths.h"
#include "decoders/storage/pending_file.h"
#include "decoders/storage/reader.h"
#include "decoders/storage/sorter.h"

namespace legacy {
namespace {

std::string temporary_folder() { return std::filesystem::temp_directory_path().string(); }

std::string random_bytes(std::mt19937& random, size_t length) {
  std::string bytes(length, '\0');
  std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<char>(random()); });
  return bytes;
}

std::shared_ptr<Stream> stream_with(const std::string& content) {
  const std::string path = unused_name(join_path(temporary_folder(), "legacy"));
  File(path, File::Access::create).write(0, ByteView(content));
  std::shared_ptr<Stream> stream = file_stream(path);
  remove_file(path);
  return stream;
}

File file_with(const std::string& content) {
  File file = File::temporary(temporary_folder());
  file.write(0, ByteView(content));
  return file;
}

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

TEST_CASE("a pending file behaves like a string with a stack of copies") {
  std::mt19937 random(5);
  std::vector<std::string> states = {random_bytes(random, 10'000)};
  const auto base = std::make_shared<const File>(file_with(states[0]));
  PendingFile pending(base, temporary_folder());
  for (int round = 0; round < 2000; ++round) {
    const auto action = random() % 10;
    if (action == 0) {
      pending.push_savepoint();
      states.push_back(states.back());
    } else if (action == 1 && states.size() > 1) {
      pending.pop_savepoint();
      states.erase(states.end() - 2);
    } else if (action == 2 && states.size() > 1) {
      pending.revert_to_savepoint();
      states.back() = states.end()[-2];
    } else {
      const std::string bytes = random_bytes(random, 1 + random() % 6000);
      const size_t offset = random() % (states.back().size() + 100);
      pending.write(offset, bytes);
      states.back().resize(std::max(states.back().size(), offset + bytes.size()));
      overwrite(states.back(), offset, bytes);
    }
    REQUIRE(pending.bytes_at(0, pending.size()) == states.back());
  }
  CHECK(base->stamp().size == 10'000);
}

TEST_CASE("pages that spill to disk come back") {
  PendingFile pending(nullptr, temporary_folder());
  constexpr uint32_t kPages = 5000;
  for (uint32_t page = 0; page < kPages; ++page) {
    pending.write(page * PageStore::kPageBytes, le_bytes(page));
  }
  for (uint32_t page = 0; page < kPages; ++page) {
    REQUIRE(pending.bytes_at(page * PageStore::kPageBytes, 4) == le_bytes(page));
  }
}

TEST_CASE("patterns match whole names, ignoring case") {
  CHECK(name_matches("RD*.dbc", "rdsp2401.DBC"));
  CHECK(name_matches("*a*b", "aXbab"));
  CHECK(name_matches("?[0-3][!x]", "é2y"));
  CHECK(name_matches("[]]a[", "]a["));
  CHECK(name_matches("ДАН*", "данные"));
  CHECK_FALSE(name_matches("*.dbf", "a.dbf-journal"));
  CHECK_FALSE(name_matches("[0-3]", "4"));
  CHECK_FALSE(name_matches("a?", "a"));
}

TEST_CASE("a companion takes the case of the table's extension") {
  CHECK(with_extension("a.b/T.DBF", "dbt") == "a.b/T.DBT");
  CHECK(with_extension("a.b/T.Dbf", "dbt") == "a.b/T.dbt");
  CHECK(with_extension("a.b/T", "dbt") == "a.b/T.dbt");
}

}  // namespace
}  // namespace legacy
