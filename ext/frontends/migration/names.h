#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace frontend {

struct NameRules {
  size_t longest_table = std::string::npos;  // in bytes
  size_t longest_column = std::string::npos;
  bool ignores_case_in_any_alphabet = false;
  std::string_view reserved_words;  // between spaces
  // The name, or one like it if the database cannot have it even in quotes.
  std::string (*lawful)(const std::string& name, bool is_table) = nullptr;
};

// A different name for each of `wanted`. If `lower`, they are in lower case and need no quotes.
std::vector<std::string> settle_names(const std::vector<std::string>& wanted, bool are_tables,
                                      const NameRules& rules, bool lower);
// By their old names. Give all tables, so that none gets another name when others are chosen.
std::map<std::string, std::string> settle_table_names(const std::vector<std::string>& all,
                                                      const NameRules& rules, bool lower);
// Equal for a name and what --lower makes of it.
std::string loose_name(const std::string& name);
// What the user is told of a name that was changed; empty if only --lower's letter case was.
std::string renaming_words(const std::string& wanted, const std::string& name,
                           std::string_view database, bool lower);

}  // namespace frontend
