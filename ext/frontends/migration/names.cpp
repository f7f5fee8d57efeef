#include "ext/frontends/migration/names.h"

#include "decoders/base/ascii.h"
#include "decoders/base/error.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

bool may_stand_bare(char32_t code) {
  const auto in = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  return code < 0x80 ? legacy::is_in_word(static_cast<char>(code))
                     : in(0xC0, 0xFFEF) && code != U'×' && code != U'÷' && !in(0x2000, 0x3004) &&
                           !in(0xD800, 0xF8FF) && !in(0xFE00, 0xFF0F);
}

std::string bare_name(std::string_view name, bool is_table, std::string_view reserved_words) {
  std::string bare;
  bool has_gap = false;
  while (!name.empty()) {
    const std::string_view before = name;
    const char32_t written = take_character(name);
    const char32_t small = written == U'İ' ? U'i'
                           : written == U'ς'
                               ? written
                               : without_case(before.substr(0, before.size() - name.size()))[0];
    if (!may_stand_bare(small)) {
      has_gap = true;
      continue;
    }
    bare += has_gap && !bare.empty() && bare.back() != '_' && small != '_' ? "_" : "";
    has_gap = false;
    append_character(small, bare);
  }
  if (bare.empty()) {
    return is_table ? "table_" : "column_";
  }
  return legacy::is_digit(bare[0])                  ? '_' + bare
         : legacy::lists_word(reserved_words, bare) ? bare + '_'
                                                    : bare;
}

}  // namespace

std::vector<std::string> settle_names(const std::vector<std::string>& wanted, bool are_tables,
                                      const NameRules& rules, bool lower) {
  DistinctNames taken(are_tables ? rules.longest_table : rules.longest_column, cut_to_bytes,
                      rules.ignores_case_in_any_alphabet);
  std::vector<std::string> names(wanted.size());
  // Under --lower, those that only change their case have the first choice.
  for (const bool is_first_round : {true, false}) {
    for (size_t place = 0; place < wanted.size(); ++place) {
      std::string name =
          lower ? bare_name(wanted[place], are_tables, rules.reserved_words) : wanted[place];
      name = rules.lawful != nullptr ? rules.lawful(name, are_tables) : name;
      if ((!lower || without_case(name) == without_case(wanted[place])) == is_first_round) {
        names[place] = taken.claim(name);
      }
    }
  }
  return names;
}

std::map<std::string, std::string> settle_table_names(const std::vector<std::string>& all,
                                                      const NameRules& rules, bool lower) {
  std::map<std::string, std::string> names;
  for (size_t place = 0; const std::string& name : settle_names(all, true, rules, lower)) {
    names.emplace(all[place++], name);
  }
  return names;
}

std::string loose_name(const std::string& name) {
  return std::string(legacy::trimmed_right(bare_name(name, false, ""), "_"));
}

std::string renaming_words(const std::string& wanted, const std::string& name,
                           std::string_view database, bool lower) {
  if (lower ? without_case(name) == without_case(wanted) : name == wanted) {
    return {};
  }
  return lower ? legacy::concat("the name ", wanted, " becomes ", name)
               : legacy::concat(database, " cannot have the name ", wanted, ", so it is ", name);
}

}  // namespace frontend
