#include "script.h"

#include <algorithm>
#include <iterator>
#include <sstream>
#include <stdexcept>

namespace sqltest {
namespace {

std::vector<Block> split_blocks(const std::string& text) {
  std::vector<Block> blocks(1);
  std::istringstream lines(text);
  bool in_expected = false;
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    Block& block = blocks.back();
    if (line.empty()) {
      blocks.emplace_back();
      in_expected = false;
    } else if (!block.words.empty()) {
      if (line == "----") {
        in_expected = true;
      } else {
        (in_expected ? block.expected : block.sql) += line + '\n';
      }
    } else if (line.starts_with("onlyif ")) {
      block.conditions.push_back(line.substr(7));
    } else if (!line.starts_with('#')) {
      std::istringstream words(line);
      block.words.assign(std::istream_iterator<std::string>(words), {});
      block.line = number;
    }
  }
  std::erase_if(blocks, [](const Block& block) { return block.words.empty(); });
  return blocks;
}

void replace_all(std::string& text, const std::string& from, const std::string& to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

}  // namespace

std::vector<Block> parse_script(const std::string& text) {
  const std::vector<Block> blocks = split_blocks(text);
  std::vector<Block> unrolled;
  for (auto block = blocks.begin(); block != blocks.end(); ++block) {
    if (block->words[0] != "foreach") {
      unrolled.push_back(*block);
      continue;
    }
    const auto end = std::find_if(block, blocks.end(),
                                  [](const Block& each) { return each.words[0] == "endloop"; });
    if (end == blocks.end() || block->words.size() < 3) {
      throw std::runtime_error("a foreach lacks its values or its endloop");
    }
    const std::string variable = std::string("${").append(block->words[1]).append("}");
    for (size_t value = 2; value < block->words.size(); ++value) {
      std::for_each(block + 1, end, [&](Block copy) {
        replace_all(copy.sql, variable, block->words[value]);
        replace_all(copy.expected, variable, block->words[value]);
        unrolled.push_back(std::move(copy));
      });
    }
    block = end;
  }
  return unrolled;
}

std::string without_mapping(std::string sql) {
  if (sql.find("mmap") != std::string::npos) {
    return sql;
  }
  for (size_t at = sql.find(" USING "); at != std::string::npos; at = sql.find(" USING ", at + 1)) {
    char quote = 0;
    size_t end = sql.find('(', at);
    for (; end < sql.size() && (quote != 0 || sql[end] != ')'); ++end) {
      if ((sql[end] == '\'' || sql[end] == '"') && (quote == 0 || quote == sql[end])) {
        quote = quote == 0 ? sql[end] : '\0';
      }
    }
    if (end < sql.size() && sql[end - 1] != '(' && sql[at + 7] != '(') {
      sql.insert(end, ", mmap=no");
    }
  }
  return sql;
}

}  // namespace sqltest
