#pragma once

#include <cstddef>
#include <cstdint>

// The limits that docs/reliability.md states.
namespace legacy {

// SQLite's default, hidden columns included.
inline constexpr size_t kMaxColumns = 2000;
inline constexpr uint64_t kMaxValueBytes = uint64_t{128} << 20;
inline constexpr size_t kMaxNameBytes = 1024;
inline constexpr size_t kMaxTablesInFile = 2000;
inline constexpr size_t kMaxPatternFiles = 100'000;
inline constexpr size_t kMaxFilesInTree = 2'000'000;
inline constexpr uint64_t kMaxMemberInMemory = uint64_t{64} << 20;
inline constexpr size_t kMaxBytesAhead = size_t{64} << 20;
inline constexpr uint64_t kMaxThreads = 64;
inline constexpr size_t kMaxIndexFiles = 250;
inline constexpr size_t kMaxTagsInFile = 1000;
inline constexpr size_t kMaxIndexDepth = 64;
inline constexpr size_t kMaxExpressionDepth = 64;
inline constexpr size_t kMaxSortBytes = size_t{32} << 20;
inline constexpr size_t kMaxProblemsPerTable = 100'000;
inline constexpr uint64_t kDefaultIndexLimit = uint64_t{256} << 20;

}  // namespace legacy
