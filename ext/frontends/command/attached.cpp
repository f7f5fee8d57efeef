#include "ext/frontends/command/attached.h"

#include <algorithm>
#include <fstream>
#include <utility>

#include "decoders/base/error.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

bool is_sqlite_file(const std::string& path) {
  using namespace std::string_view_literals;
  constexpr std::string_view kMark = "SQLite format 3\0"sv;
  std::string start(kMark.size(), ' ');
  if (std::error_code ignored; std::filesystem::is_regular_file(path_of(path), ignored)) {
    std::ifstream(path_of(path), std::ios::binary).read(start.data(), kMark.size());
  }
  return start == kMark;
}

std::string read_only_uri(const std::string& path) {
  std::string uri = "file:";
  for (const char& c : text_of(absolute_of(path_of(path)))) {
    append_hex({&c, 1}, uri += '%');
  }
  return uri + "?mode=ro";
}

}  // namespace

std::string options_text(const GivenOptions& options) {
  std::string text;
  for (const auto& [key, value] : options) {
    text += (text.empty() ? "" : ", ") + key + '=' + enclosed(value, '\'');
  }
  return text;
}

GivenOptions for_copying(GivenOptions options) {
  options.emplace("numbers", "text");
  return for_querying(std::move(options));
}

GivenOptions for_querying(GivenOptions options) {
  options.emplace("mmap", "no");
  return options;
}

void require_known_options(const SourceError& error) {
  if (error.facts().kind == "option") {
    throw WrongCall(error.what());
  }
}

Attached::Attached(Database& database, GivenOptions options, bool with_remarks)
    : database_(database), options_(std::move(options)), with_remarks_(with_remarks) {
  options_.emplace("unite", "yes");
}

std::vector<std::string> Attached::live_first(std::vector<std::string> paths) const {
  const auto is_live = [this](const std::string& path) {
    try {
      return !Query(database_, "SELECT 1 FROM main.legacy_tables(?, ?) WHERE is_backup",
                    {path, options_text(options_)})
                  .step();
    } catch (const SourceError&) {
      return true;  // attaching it tells why
    }
  };
  if (paths.size() > 1) {
    std::stable_partition(paths.begin(), paths.end(), is_live);
  }
  return paths;
}

void Attached::attach(const std::string& path) {
  try {
    is_sqlite_file(path) ? attach_sqlite(path) : attach_listed(path);
  } catch (const SourceError& error) {
    require_known_options(error);
    entries_.push_back({.path = path, .error = error});
  }
}

void Attached::attach_listed(const std::string& path) {
  std::vector<std::pair<Entry, std::string>> listed;  // with the statements that attach them
  for (Query query(
           database_,
           std::string(
               "SELECT attach_name, path, module, dialect, records, encoding, "
               "encoding_source, error, error_kind, remedy, attach_sql, is_backup, name, ") +
               (with_remarks_ ? "remarks" : "NULL") + " FROM main.legacy_tables(?, ?)",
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
    entry.is_backup = query.row()[11].integer != 0;
    entry.given_path = path;
    entry.listed_name = query.text(12);
    entry.remarks = query.text(13);
    listed.emplace_back(std::move(entry), query.row()[10].bytes);
  }
  for (Query files(database_, "SELECT warning FROM main.legacy_files(?, ?) WHERE warning NOT NULL",
                   {path, options_text(options_)});
       files.step();) {
    warnings_.push_back(files.text(0));
  }
  if (listed.empty()) {
    throw SourceError(path + ": no table was found there");
  }
  for (auto& [entry, creation] : listed) {
    try {
      database_.run(creation);
    } catch (const SourceError& error) {
      require_known_options(error);
      entry.error = error;
    }
    add(std::move(entry));
  }
}

// A table whose name is taken is reached through a view.
void Attached::attach_sqlite(const std::string& path) try {
  const std::string schema = "source" + std::to_string(++databases_);
  Query(database_, "ATTACH ? AS " + schema, {read_only_uri(path)}).step();
  DistinctNames names(std::string::npos);
  std::for_each(names_.begin(), names_.end(), [&](const std::string& name) { names.claim(name); });
  std::vector<std::string> tables;
  for (Query listed(database_,
                    "SELECT name, type FROM main.pragma_table_list WHERE schema = ? AND type <> "
                    "'shadow' AND "
                    R"(name NOT LIKE 'sqlite\_%' ESCAPE '\' ORDER BY (SELECT rowid FROM )" +
                        schema +
                        ".sqlite_master AS stored WHERE stored.name = pragma_table_list.name)",
                    {schema});
       listed.step();) {
    if (listed.text(1) == "view") {
      warnings_.push_back(
          legacy::concat(path, ": ", listed.text(0), " is a view, which only a query reads"));
    } else {
      tables.push_back(listed.text(0));
    }
  }
  if (tables.empty()) {
    throw SourceError("no table was found there");
  }
  for (const std::string& table : tables) {
    Entry entry{.name = names.claim(table), .path = path, .dialect = "SQLite", .schema = schema};
    const std::string stored = schema + '.' + enclosed(table, '"');
    try {
      Query count(database_, "SELECT count(*) FROM " + stored);
      entry.records = count.step() ? static_cast<uint64_t>(count.row()[0].integer) : 0;
      if (entry.name != table) {
        database_.run("CREATE TEMP VIEW " + enclosed(entry.name, '"') + " AS SELECT * FROM " +
                      stored);
        entry.schema = "temp";
      }
    } catch (const SourceError& error) {
      entry.error = error;
    }
    add(std::move(entry));
  }
} catch (const SourceError& error) {
  throw SourceError(path + ": " + error.what());
}

void Attached::add(Entry entry) {
  names_.push_back(entry.name);
  entries_.push_back(std::move(entry));
}

void Attached::replace_all_by(Entry entry) {
  names_ = {entry.name};
  entries_ = {std::move(entry)};
  unchosen_.clear();
}

void Attached::choose(const std::vector<std::string>& wanted,
                      const std::vector<std::string>& unwanted) {
  const auto fitting = [this](const std::vector<std::string>& patterns, std::string_view flag) {
    std::vector<bool> fits(entries_.size());
    for (const std::string& pattern : patterns) {
      bool fits_any = false;
      for (size_t place = 0; place < entries_.size(); ++place) {
        if (!entries_[place].name.empty() && fits_pattern(entries_[place].name, pattern)) {
          fits[place] = fits_any = true;
        }
      }
      // If a path could not be read, that is the error to tell.
      if (!fits_any && std::none_of(entries_.begin(), entries_.end(),
                                    [](const Entry& each) { return each.name.empty(); })) {
        throw WrongCall(legacy::concat(flag, ' ', pattern,
                                       " fits no table; `sqlite-legacy tables` lists the names"));
      }
    }
    return fits;
  };
  const std::vector<bool> is_wanted = fitting(wanted, "--table");
  const std::vector<bool> is_unwanted = fitting(unwanted, "--exclude");
  std::vector<Entry> all = std::exchange(entries_, {});
  for (size_t place = 0; place < all.size(); ++place) {
    const bool stays =
        all[place].name.empty() || ((wanted.empty() || is_wanted[place]) && !is_unwanted[place]);
    (stays ? entries_ : unchosen_).push_back(std::move(all[place]));
  }
}

// The path of a pattern's entry is the pattern, so its files are listed.
bool Attached::reads(const std::string& file) const {
  const auto is_the_file = [&](const std::string& path) {
    return is_same_file(path_of(file), path_of(path));
  };
  std::vector<Entry> all = entries_;
  all.insert(all.end(), unchosen_.begin(), unchosen_.end());
  for (const Entry& entry : all) {
    if (std::error_code ignored;
        std::filesystem::exists(path_of(entry.path), ignored) || entry.module.empty()) {
      if (is_the_file(entry.path)) {
        return true;
      }
      continue;
    }
    for (Query files(database_, "SELECT path FROM main.legacy_files(?)", {entry.path});
         files.step();) {
      if (is_the_file(files.text(0))) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace frontend
