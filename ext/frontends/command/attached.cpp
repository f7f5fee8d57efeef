#include "ext/frontends/command/attached.h"

#include <algorithm>

#include "ext/frontends/rows/copy.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

bool is_pattern(const std::string& path) {
  std::error_code ignored;
  return path.find_first_of("*?[") != std::string::npos &&
         !std::filesystem::exists(path_of(path), ignored);
}

// What the file names start with, as RDSP24 for RDSP24*.dbc; failing that, the folder's name.
std::string table_name_for(const std::string& path) {
  for (std::filesystem::path part = path_of(path); part.has_relative_path();
       part = part.parent_path()) {
    std::string name = text_of(part.stem());
    name.erase(std::min(name.find_first_of("*?["), name.size()));
    if (!name.erase(name.find_last_not_of("_-. ") + 1).empty()) {
      return name;
    }
  }
  return "data";
}

// These say something about a single table, so they make their path one.
bool is_for_one_table(const GivenOptions::value_type& option) {
  constexpr std::string_view kKeys[] = {"container", "indexes", "memo", "table", "view"};
  return std::find(std::begin(kKeys), std::end(kKeys), option.first) != std::end(kKeys);
}

}  // namespace

std::string options_text(const GivenOptions& options) {
  std::string text;
  for (const auto& [key, value] : options) {
    text += (text.empty() ? "" : ", ") + key + '=' + enclosed(value, '\'');
  }
  return text;
}

void require_known_options(const SourceError& error) {
  if (std::string_view(error.what()).find("unknown option '") != std::string_view::npos) {
    throw WrongCall(error.what());
  }
}

std::string select_all(const Heading& heading) {
  std::string columns;
  for (const Field& field : heading.fields) {
    columns += (columns.empty() ? "" : ", ") + enclosed(field.name, '"');
  }
  return "SELECT " + columns + " FROM temp." + enclosed(heading.name, '"');
}

std::vector<Entry> Attached::list(const std::string& path) {
  GivenOptions options = options_;
  options.erase("table");
  options.erase("view");
  std::vector<Entry> entries;
  for (Query query(database_,
                   "SELECT name, path, module, dialect, records, encoding, encoding_source, error, "
                   "CAST(module_arguments AS TEXT), module_options FROM legacy_tables(?, ?)",
                   {path, options_text(options)});
       query.step();) {
    entries.push_back({query.text(0), query.text(1), query.text(2), query.text(3),
                       static_cast<uint64_t>(query.row()[4].integer), query.text(5), query.text(6),
                       query.text(7), query.text(8), query.text(9)});
    files_.push_back(entries.back().path);
  }
  if (entries.empty()) {
    throw SourceError(path + ": no table was found there");
  }
  return entries;
}

void Attached::attach(const std::string& path) {
  const auto single = std::find_if(options_.begin(), options_.end(), is_for_one_table);
  if (std::error_code ignored;
      single != options_.end() && std::filesystem::is_directory(path_of(path), ignored)) {
    throw WrongCall(single->first + "= is for one table, but " + path + " is a folder");
  }
  try {
    if (single != options_.end() || is_pattern(path)) {
      add(as_one(path, list(path)));
      return;
    }
    for (Entry& entry : list(path)) {
      add(std::move(entry));
    }
  } catch (const SourceError& error) {
    require_known_options(error);
    entries_.push_back({.path = path, .error = error.what()});
  }
}

void Attached::add(Entry entry) {
  const std::string name = (options_.contains("prefix") ? options_["prefix"] : "") + entry.name;
  entry.name = names_.claim(lower_ascii(name).starts_with("sqlite_") ? '_' + name : name);
  GivenOptions own = options_;
  std::erase_if(own, [known = ", " + entry.module_options + ','](const auto& option) {
    return !is_for_one_table(option) && known.find(' ' + option.first + ',') == std::string::npos;
  });
  try {
    if (entry.error.empty()) {
      database_.run("CREATE VIRTUAL TABLE temp." + enclosed(entry.name, '"') + " USING " +
                    entry.module + '(' + entry.module_arguments + (own.empty() ? "" : ", ") +
                    options_text(own) + ')');
    }
  } catch (const SourceError& error) {
    require_known_options(error);
    entry.error = error.what();
  }
  entries_.push_back(std::move(entry));
}

Entry Attached::as_one(const std::string& path, const std::vector<Entry>& parts) const {
  const auto table = options_.find("table");
  Entry whole = parts[0];
  whole.name = table != options_.end() ? table->second : table_name_for(path);
  whole.path = path;
  whole.module_arguments = enclosed(path, '\'');
  whole.records = 0;
  whole.error.clear();
  for (const Entry& part : parts) {
    if (part.module != whole.module || part.module.empty()) {
      throw SourceError(part.error.empty()
                            ? path + ": a pattern is one table, so its files must have one format"
                            : part.error);
    }
    whole.records += table == options_.end() || lower_ascii(table->second) == lower_ascii(part.name)
                         ? part.records
                         : 0;
    if (part.encoding_source == "guess" || part.encoding_source == "content") {
      whole.encoding = part.encoding;
      whole.encoding_source = part.encoding_source;
    }
  }
  return whole;
}

// With deleted=yes, only _deleted tells the rows apart.
Heading Attached::heading_of(const Entry& entry) const {
  Heading heading{entry.name, {}};
  const auto deleted = options_.find("deleted");
  for (Query columns(
           database_,
           "SELECT name FROM pragma_table_xinfo(?1, 'temp') "
           "WHERE NOT hidden OR (name GLOB '_deleted*' AND lower(?2) IN ('yes', 'true', 'on', "
           "'1'))",
           {entry.name, deleted != options_.end() ? deleted->second : ""});
       columns.step();) {
    heading.fields.push_back(field_of(database_, "temp", entry.name, columns.text(0)));
  }
  return heading;
}

}  // namespace frontend
