#include "ext/frontends/command/catalog.h"

#include <algorithm>

#include "ext/frontends/command/system.h"
#include "ext/frontends/command/text.h"

namespace command {
namespace {

bool is_pattern(const std::string& path) {
  std::error_code ignored;
  return path.find_first_of("*?[") != std::string::npos &&
         !std::filesystem::exists(path_of(path), ignored);
}

bool is_unknown_option(const SourceError& error) {
  return std::string_view(error.what()).find("unknown option '") != std::string_view::npos;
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

Kind kind_named(std::string_view name) {
  constexpr std::string_view kNames[] = {"any",     "text", "integer", "decimal",   "real",
                                         "boolean", "date", "time",    "timestamp", "blob"};
  const auto* found = std::find(std::begin(kNames), std::end(kNames), name);
  return found != std::end(kNames) ? static_cast<Kind>(found - std::begin(kNames)) : Kind::any;
}

}  // namespace

std::string options_text(const Options& options) {
  std::string text;
  for (const auto& [key, value] : options) {
    text += (text.empty() ? "" : ", ") + key + '=' + enclosed(value, '\'');
  }
  return text;
}

void require_known_options(const SourceError& error) {
  if (is_unknown_option(error)) {
    throw WrongCall(error.what());
  }
}

std::vector<Entry> Catalog::list(const std::string& path, const Options& options) const {
  std::vector<Entry> entries;
  for (Query query(database_,
                   "SELECT name, path, module, dialect, records, encoding, encoding_source, error "
                   "FROM legacy_tables(?, ?)",
                   {path, options_text(options)});
       query.step();) {
    entries.push_back({query.text(0), query.text(1), query.text(2), query.text(3),
                       static_cast<uint64_t>(query.row()[4].integer), query.text(5), query.text(6),
                       query.text(7)});
  }
  if (entries.empty()) {
    throw SourceError(path + ": no table was found there");
  }
  return entries;
}

void Catalog::attach(const std::string& path) {
  try {
    try {
      is_pattern(path) ? attach_as_one(path) : attach_each(path);
    } catch (const SourceError& error) {
      // Options such as memo= are for one table, which legacy_attach does not take.
      if (std::error_code ignored; !is_unknown_option(error) || is_pattern(path) ||
                                   std::filesystem::is_directory(path_of(path), ignored)) {
        throw;
      }
      attach_as_one(path);
    }
  } catch (const SourceError& error) {
    require_known_options(error);
    entries_.push_back({.path = path, .error = error.what()});
  }
}

// Tables are attached in the order of the listing, but under other names if theirs are taken.
void Catalog::attach_each(const std::string& path) {
  Query last(database_, "SELECT coalesce(max(rowid), 0) FROM temp.sqlite_master");
  const std::string before = last.step() ? last.text(0) : "0";
  last.step();
  Query(database_, "SELECT legacy_attach(?, ?)", {path, options_text(options_)}).step();
  Query made(database_, "SELECT name FROM temp.sqlite_master WHERE rowid > " + before);
  std::vector<Entry> listed = list(path, options_);
  std::vector<std::string> names;
  while (made.step()) {
    names.push_back(made.text(0));
  }
  auto sound = static_cast<size_t>(std::count_if(
      listed.begin(), listed.end(), [](const Entry& each) { return each.error.empty(); }));
  size_t next = 0;
  for (Entry& entry : listed) {
    const bool is_attached = next < names.size() &&
                             names[next].find(entry.name) != std::string::npos &&
                             (entry.error.empty() || names.size() - next > sound);
    sound -= entry.error.empty() ? 1 : 0;
    entry.name = is_attached ? names[next++] : entry.name;
    entry.error = is_attached || !entry.error.empty()
                      ? entry.error
                      : entry.path + ": it changed while it was being opened";
    entries_.push_back(std::move(entry));
  }
}

void Catalog::attach_as_one(const std::string& path) {
  Options own = options_;
  Options for_listing;
  for (const char* key : {"recursive", "prefix"}) {
    for_listing.insert(own.extract(key));
  }
  for (const char* key : {"encoding", "salvage", "memo", "password"}) {
    if (own.contains(key)) {
      for_listing[key] = own[key];
    }
  }
  const std::vector<Entry> parts = list(path, for_listing);
  Entry whole{.path = path,
              .module = parts[0].module,
              .dialect = parts[0].dialect,
              .encoding = parts[0].encoding,
              .encoding_source = parts[0].encoding_source};
  for (const Entry& part : parts) {
    if (part.module != whole.module || part.module.empty()) {
      throw SourceError(part.error.empty()
                            ? path + ": a pattern is one table, so its files must have one format"
                            : part.error);
    }
    whole.records += !own.contains("table") || lower_ascii(own["table"]) == lower_ascii(part.name)
                         ? part.records
                         : 0;
    if (part.encoding_source == "guess" || part.encoding_source == "content") {
      whole.encoding = part.encoding;
      whole.encoding_source = part.encoding_source;
    }
  }
  DistinctNames names(std::string::npos);
  std::for_each(entries_.begin(), entries_.end(),
                [&](const Entry& each) { names.claim(each.name); });
  whole.name = names.claim(for_listing["prefix"] +
                           (own.contains("table") ? own["table"] : table_name_for(path)));
  const auto create = [&] {
    database_.run("CREATE VIRTUAL TABLE temp." + enclosed(whole.name, '"') + " USING " +
                  whole.module + '(' + enclosed(path, '\'') + (own.empty() ? "" : ", ") +
                  options_text(own) + ')');
  };
  try {
    create();
  } catch (const SourceError& error) {
    // Not every format has decimals.
    if (!is_unknown_option(error) || own.erase("numbers") == 0) {
      throw;
    }
    create();
  }
  entries_.push_back(std::move(whole));
}

// With deleted=yes, only _deleted tells the rows apart.
Heading Catalog::heading_of(const Entry& entry) const {
  Heading heading{entry.name, {}};
  const auto deleted = options_.find("deleted");
  for (Query columns(
           database_,
           "SELECT name, legacy_kind('temp.' || ?1, name), legacy_import_type('temp.' || ?1, name) "
           "FROM pragma_table_xinfo(?1, 'temp') "
           "WHERE NOT hidden OR (name GLOB '_deleted*' AND lower(?2) IN ('yes', 'true', 'on', "
           "'1'))",
           {entry.name, deleted != options_.end() ? deleted->second : ""});
       columns.step();) {
    heading.fields.push_back({columns.text(0), kind_named(columns.text(1)), columns.text(2)});
  }
  return heading;
}

}  // namespace command
