#include "ext/frontends/command/attached.h"

#include <algorithm>

#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
std::string options_text(const GivenOptions& options) {
  std::string text;
  for (const auto& [key, value] : options) {
    text += (text.empty() ? "" : ", ") + key + '=' + enclosed(value, '\'');
  }
  return text;
}

void require_known_options(const SourceError& error) {
  if (error.facts().kind == "option") {
    throw WrongCall(error.what());
  }
}

Attached::Attached(Database& database, GivenOptions options)
    : database_(database), options_(std::move(options)) {
  options_.emplace("unite", "yes");
}

void Attached::attach(const std::string& path) {
  std::vector<std::pair<Entry, std::string>> listed;  // with the statements that attach them
  try {
    for (Query query(
             database_,
             "SELECT attach_name, path, module, dialect, records, encoding, encoding_source, "
             "error, error_kind, remedy, attach_sql FROM legacy_tables(?, ?)",
             {path, options_text(options_)});
         query.step();) {
      Entry entry{query.text(0),
                  query.text(1),
                  query.text(2),
                  query.text(3),
                  static_cast<uint64_t>(query.row()[4].integer),
                  query.text(5),
                  query.text(6)};
      if (query.row()[7].type != Cell::Type::null) {
        entry.error = SourceError(query.text(7), {query.text(8), query.text(9)});
      }
      listed.emplace_back(std::move(entry), query.row()[10].bytes);
    }
    if (listed.empty()) {
      throw SourceError(path + ": no table was found there");
    }
  } catch (const SourceError& error) {
    require_known_options(error);
    entries_.push_back({.path = path, .error = error});
    return;
  }
  for (auto& [entry, creation] : listed) {
    try {
      database_.run(creation);
    } catch (const SourceError& error) {
      require_known_options(error);
      entry.error = error;
    }
    entries_.push_back(std::move(entry));
  }
}

bool Attached::attach_sqlite(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path_of(path), ignored)) {
    return false;
  }
  const std::string schema = "source" + std::to_string(++databases_);
  try {
    Query(database_, "ATTACH ? AS " + schema, {text_of(std::filesystem::absolute(path_of(path)))})
        .step();
  } catch (const SourceError& error) {
    if (error.facts().sqlite_code == SQLITE_NOTADB) {
      return false;
    }
    throw;
  }
  for (Query tables(
           database_,
           "SELECT name FROM " + schema +
               R"(.sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite\_%' ESCAPE '\')");
       tables.step();) {
    entries_.push_back({.name = tables.text(0), .path = path, .schema = schema});
  }
  return true;
}

// The path of a pattern's entry is the pattern, so its files are listed.
bool Attached::reads(const std::string& file) const {
  const auto is_the_file = [&](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::equivalent(path_of(file), path_of(path), ignored);
  };
  for (const Entry& entry : entries_) {
    if (std::error_code ignored;
        std::filesystem::exists(path_of(entry.path), ignored) || entry.module.empty()) {
      if (is_the_file(entry.path)) {
        return true;
      }
      continue;
    }
    for (Query files(database_, "SELECT path FROM legacy_tables(?)", {entry.path}); files.step();) {
      if (is_the_file(files.text(0))) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace frontend
