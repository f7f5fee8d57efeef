#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/system/file.h"

namespace legacy {

// Sorts any number of entries of one size by their bytes. What does not fit in `memory` goes to a
// temporary file.
class Sorter {
 public:
  using Sink = std::function<void(std::string_view)>;

  Sorter(size_t entry_bytes, size_t memory, std::string spill_folder);

  void add(std::string_view entry);
  // Gives all entries in ascending order, once.
  void drain(const Sink& sink);

 private:
  void drain_memory(const Sink& sink);
  void spill();
  void merge(const Sink& sink);

  size_t entry_bytes_;
  size_t most_in_memory_;
  std::string spill_folder_;
  std::string entries_;
  std::optional<File> spill_;
  std::vector<uint64_t> run_ends_;
};

}  // namespace legacy
