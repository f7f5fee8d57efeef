#include "decoders/commits/pending_file.h"

#include <doctest/doctest.h>

#include "decoders/streams/testing.h"

namespace legacy {
namespace {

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

}  // namespace
}  // namespace legacy
