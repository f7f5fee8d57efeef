#include "decoders/contract/alteration.h"

#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

bool take_keyword(std::string_view& text, std::string_view keyword) {
  std::string_view rest = text;
  const bool is_next =
      !trimmed(text).starts_with('"') && equal_ignoring_case(take_name(rest), keyword);
  text = is_next ? rest : text;
  return is_next;
}

std::optional<Alteration> parse_alteration(std::string_view text) {
  using enum Alteration::Kind;
  Alteration change;
  if (take_keyword(text, "DROP")) {
    change.kind = take_keyword(text, "INDEX")   ? drop_index
                  : take_keyword(text, "TABLE") ? drop_table
                                                : drop;
  } else if (take_keyword(text, "RENAME")) {
    change.kind = rename;
  } else if (take_keyword(text, "ALTER")) {
    change.kind = retype;
  } else if (!take_keyword(text, "ADD")) {
    return std::nullopt;
  }
  if (change.kind != drop_table) {
    if (change.kind != drop_index) {
      take_keyword(text, "COLUMN");
    }
    change.name = take_name(text);
  }
  if (change.kind == rename) {
    change.argument = take_keyword(text, "TO") ? take_name(text) : "";
  } else if (change.kind == add || change.kind == retype) {
    take_keyword(text, "TYPE");
    change.argument = trimmed(std::exchange(text, ""));
  }
  const bool needs_argument = change.kind == add || change.kind == rename || change.kind == retype;
  const bool is_whole = trimmed(text).empty() &&
                        change.name.empty() == (change.kind == drop_table) &&
                        change.argument.empty() != needs_argument;
  return is_whole ? std::optional(change) : std::nullopt;
}

}  // namespace

std::string take_name(std::string_view& text) {
  text = trimmed(text);
  if (!text.starts_with('"')) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n,"));
    text.remove_prefix(word.size());
    return std::string(word);
  }
  std::string name;
  for (bool again = false; text.starts_with('"') && text.find('"', 1) != std::string_view::npos;
       again = true) {
    const size_t end = text.find('"', 1);
    name += text.substr(again ? 0 : 1, again ? end : end - 1);
    text.remove_prefix(end + 1);
  }
  return name;
}

std::vector<std::string_view> split_list(std::string_view text) {
  std::vector<std::string_view> items;
  bool is_quoted = false;
  int depth = 0;
  for (size_t start = 0, at = 0; at <= text.size(); ++at) {
    if (at == text.size() || (text[at] == ',' && !is_quoted && depth == 0)) {
      items.push_back(trimmed(text.substr(start, at - start)));
      start = at + 1;
    } else {
      is_quoted = is_quoted != (text[at] == '"');
      depth += is_quoted ? 0 : text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    }
  }
  return items;
}

std::vector<Alteration> parse_alterations(std::string_view text) {
  std::vector<Alteration> changes;
  for (const std::string_view item : split_list(text)) {
    const std::optional<Alteration> change = parse_alteration(item);
    if (!change) {
      fail(Fault::usage, '\'', printable(item),
           "' is no change; between commas, write ADD COLUMN name type, DROP COLUMN name, RENAME "
           "COLUMN name TO name, "
           "ALTER COLUMN name type, DROP INDEX tag or DROP TABLE");
    }
    changes.push_back(*change);
  }
  return changes;
}

size_t place_of_column(std::span<const std::string> names, std::string_view name) {
  auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    found = std::find_if(names.begin(), names.end(),
                         [wanted = case_folded(name)](const std::string& each) {
                           return case_folded(each) == wanted;
                         });
  }
  if (found == names.end()) {
    fail(Fault::usage, "it has no column ", printable(name));
  }
  return static_cast<size_t>(found - names.begin());
}

void require_new_name(std::span<const std::string> names, std::string_view name, size_t own_place) {
  for (size_t place = 0; place < names.size(); ++place) {
    if (place != own_place && case_folded(names[place]) == case_folded(trimmed(name))) {
      fail(Fault::usage, "it already has a column ", names[place]);
    }
  }
}

}  // namespace legacy
