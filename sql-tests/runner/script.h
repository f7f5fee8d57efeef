#pragma once

#include <string>
#include <vector>

namespace sqltest {

// Blocks are split by blank lines; docs/contributing.md describes them.
struct Block {
  int line = 0;
  std::vector<std::string> conditions;  // of its `onlyif` lines
  std::vector<std::string> words;       // of its first line after those
  std::string sql;
  std::string expected;
};

// With `foreach` loops unrolled.
std::vector<Block> parse_script(const std::string& text);

// Adds mmap=no to every table that the SQL creates.
std::string without_mapping(std::string sql);

}  // namespace sqltest
