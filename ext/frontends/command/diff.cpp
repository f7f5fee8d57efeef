// sqlite-legacy diff

#include <algorithm>

#include "ext/frontends/command/commands.h"
#include "ext/frontends/migration/names.h"
#include "ext/frontends/structure/canonical.h"
#include "ext/frontends/structure/comparison.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

using Names = std::vector<std::string>;

// One of the two sources, on a connection of its own.
struct Side {
  Side(const Request& request, const std::string& path, Notes& notes)
      : attached(database, for_copying(request.options)) {
    const Progress progress;
    attached.attach(path);
    for (const Entry& entry : attached.entries()) {
      if (entry.name.empty() && entry.error) {
        throw SourceError(*entry.error);
      }
    }
    Notes unheard;
    application = application_of({}, database, attached, true, unheard);
    for (const std::string& warning : attached.warnings()) {
      notes.warn("", warning);
    }
  }

  Names primary_key_of(const Entry& entry) const {
    Names names;
    for (Query columns(database, "SELECT name FROM pragma_table_info(?, ?) WHERE pk ORDER BY pk",
                       {entry.name, entry.schema});
         columns.step();) {
      names.push_back(columns.text(0));
    }
    for (const AppTable& table : application.tables) {
      for (const Key& key : table.keys) {
        names = table.name == entry.name && key.role == Key::Role::primary
                    ? table.names_of(key.columns)
                    : names;
      }
    }
    return names;
  }

  Database database{":memory:"};
  Attached attached;
  Application application;
};

// A SQLite file's column has no kind. It may hold the other's decimals as doubles, or as digits.
Kind compared_kind(Kind own, Kind other) {
  const Kind kind = own == Kind::any ? other : own;
  const bool meets_doubles = own == Kind::any || other == Kind::any || other == Kind::real;
  return legacy::is_numeric(kind) && meets_doubles ? Kind::real : kind;
}

// For each of `a`, the place of its partner in `b`: by the name, or failing that as --lower has it.
std::vector<std::optional<size_t>> partners_of(const Names& a, const Names& b) {
  std::vector<std::optional<size_t>> partners(a.size());
  std::vector<bool> is_taken(b.size());
  for (const bool is_loose : {false, true}) {
    const auto key_of = [is_loose](const std::string& name) {
      return without_case(is_loose ? loose_name(name) : name);
    };
    std::map<std::u32string, size_t> free;
    for (size_t place = 0; place < b.size(); ++place) {
      if (!is_taken[place]) {
        free.emplace(key_of(b[place]), place);
      }
    }
    for (size_t place = 0; place < a.size(); ++place) {
      if (const auto found = free.find(key_of(a[place])); !partners[place] && found != free.end()) {
        partners[place] = found->second;
        is_taken[found->second] = true;
        free.erase(found);
      }
    }
  }
  return partners;
}

std::string type_words(const Field& field) {
  return legacy::concat(
      legacy::name_of(field.kind),
      field.width == 0
          ? ""
          : legacy::concat('(', field.width,
                           field.decimals == 0 ? "" : legacy::concat(',', field.decimals), ')'));
}

// Of values in the bytes of append_canonical.
std::string json_object_of(const Names& names, std::string_view values) {
  std::string json;
  for (const std::string& name : names) {
    bool is_number = false;
    const Cell value = take_canonical(values, is_number);
    append_json_text(name, json += json.empty() ? '{' : ',');
    json += ':';
    if (is_number) {
      json += value.bytes;
    } else {
      append_json(value, json);
    }
  }
  return json.empty() ? json : json + '}';
}

class Differences {
 public:
  Differences(const Request& request, Notes& notes)
      : request_(request),
        notes_(notes),
        a_(request, request.paths[0], notes),
        b_(request, request.paths[1], notes),
        sink_(standard_output(request)) {}

  void run() {
    std::vector<std::pair<const Entry*, const Entry*>> pairs = paired_tables();
    const auto name_of = [](const auto& pair) {
      return (pair.first != nullptr ? pair.first : pair.second)->name;
    };
    const auto require_table = [&](const std::string& flag, const std::string& pattern) {
      if (std::none_of(pairs.begin(), pairs.end(),
                       [&](const auto& pair) { return fits_pattern(name_of(pair), pattern); })) {
        throw WrongCall(flag + ' ' + pattern +
                        " fits no table; `sqlite-legacy tables` lists the names");
      }
    };
    for (const std::string& pattern : request_.tables) {
      require_table("--table", pattern);
    }
    for (const std::string& key : request_.keys) {
      require_table("--key",
                    key.find('=') == std::string::npos ? "*" : key.substr(0, key.find('=')));
    }
    if (request_.json || !is_terminal(stdout)) {
      begin();
    }
    for (const auto& pair : pairs) {
      const auto fits = [name = name_of(pair)](const std::string& pattern) {
        return fits_pattern(name, pattern);
      };
      if ((request_.tables.empty() ||
           std::any_of(request_.tables.begin(), request_.tables.end(), fits)) &&
          std::none_of(request_.excluded.begin(), request_.excluded.end(), fits)) {
        table_ = name_of(pair);
        compare(pair.first, pair.second);
      }
    }
    sink_->end(notes_);
    sink_->finish(notes_);
    notes_.sum_up("Found " + counted(count_, "difference"));
    notes_.set_found(count_ > 0);
  }

 private:
  // Two lone tables are compared whatever their names.
  std::vector<std::pair<const Entry*, const Entry*>> paired_tables() const {
    const std::vector<Entry>& first = a_.attached.entries();
    const std::vector<Entry>& second = b_.attached.entries();
    if (first.size() == 1 && second.size() == 1) {
      return {{first.data(), second.data()}};
    }
    std::vector<std::pair<const Entry*, const Entry*>> pairs;
    const auto partners = partners_of(a_.attached.names(), b_.attached.names());
    pairs.reserve(first.size());
    for (const std::optional<size_t> partner : partners) {
      pairs.emplace_back(&first[pairs.size()], partner ? &second[*partner] : nullptr);
    }
    for (size_t place = 0; place < second.size(); ++place) {
      if (std::count(partners.begin(), partners.end(), place) == 0) {
        pairs.emplace_back(nullptr, &second[place]);
      }
    }
    return pairs;
  }

  void begin() {
    sink_->begin(heading_);
    has_begun_ = true;
  }

  void tell(std::string_view change, const std::string& key = "", const std::string& column = "",
            const Cell& a = {}, const Cell& b = {}) {
    if (!has_begun_) {
      begin();
    }
    const Cell row[] = {
        text_or_null(table_), text_or_null(change), text_or_null(key), text_or_null(column), a, b};
    sink_->add(row, ++count_);
  }

  void compare(const Entry* a, const Entry* b) {
    try {
      for (const Entry* entry : {a, b}) {
        if (entry != nullptr && entry->error) {
          throw SourceError(*entry->error);
        }
        if (entry != nullptr && !entry->remarks.empty()) {
          notes_.warn(table_, entry->path + ": " + entry->remarks);
        }
      }
      if (a == nullptr || b == nullptr) {
        tell(a == nullptr ? "table added" : "table removed");
      } else {
        compare_both(*a, *b);
      }
    } catch (const SourceError& error) {
      report_unreadable(table_, error, notes_);
    }
  }

  void compare_both(const Entry& a, const Entry& b) {
    const Heading all_of_a = heading_of_table(a_.database, a.schema, a.name);
    const Heading all_of_b = heading_of_table(b_.database, b.schema, b.name);
    Heading of_a{a.name};
    Heading of_b{b.name};
    std::vector<Kind> kinds_of_a;
    std::vector<Kind> kinds_of_b;
    const auto partners = partners_of(names_in(all_of_a), names_in(all_of_b));
    for (size_t own = 0; const Field& field : all_of_a.fields) {
      const std::optional<size_t> place = partners[own++];
      if (!place) {
        tell("column removed", "", field.name);
        continue;
      }
      const Field& other = of_b.fields.emplace_back(all_of_b.fields[*place]);
      of_a.fields.push_back(field);
      kinds_of_a.push_back(compared_kind(field.kind, other.kind));
      kinds_of_b.push_back(compared_kind(other.kind, field.kind));
      if (a.module == b.module && type_words(field) != type_words(other)) {
        tell("column changed", "", field.name, text_or_null(type_words(field)),
             text_or_null(type_words(other)));
      }
    }
    for (size_t own = 0; const Field& field : all_of_b.fields) {
      if (std::count(partners.begin(), partners.end(), own++) == 0) {
        tell("column added", "", field.name);
      }
    }
    if (of_a.fields.empty()) {
      return;
    }
    const std::vector<size_t> key = key_for(a, b, of_a);
    const Names names = names_in(of_a);
    Names key_names;
    std::transform(key.begin(), key.end(), std::back_inserter(key_names),
                   [&](size_t column) { return names[column]; });
    compare_rows({a_.database, select_all(a.schema, of_a), kinds_of_a},
                 {b_.database, select_all(b.schema, of_b), kinds_of_b}, key,
                 [&](const RowDifference& row) {
                   tell_of_row(row, json_object_of(key_names, row.key), names);
                 });
  }

  // The user's, or else the primary key of either side, if both have its columns.
  std::vector<size_t> key_for(const Entry& a, const Entry& b, const Heading& common) const {
    const auto places_of = [&common](const Names& names) {
      std::vector<size_t> places;
      for (const std::optional<size_t> place : partners_of(names, names_in(common))) {
        places.push_back(place.value_or(SIZE_MAX));
      }
      return std::count(places.begin(), places.end(), SIZE_MAX) == 0 ? places
                                                                     : std::vector<size_t>();
    };
    for (const std::string& given : request_.keys) {
      const size_t equals = given.find('=');
      if (equals == std::string::npos || fits_pattern(table_, given.substr(0, equals))) {
        const std::vector<size_t> places = places_of(split_at_commas(given.substr(equals + 1)));
        return !places.empty() ? places
                               : throw SourceError("--key " + given +
                                                   " names a column that is not on both sides");
      }
    }
    const std::vector<size_t> places = places_of(a_.primary_key_of(a));
    return places.empty() ? places_of(b_.primary_key_of(b)) : places;
  }

  void tell_of_row(const RowDifference& row, const std::string& key, const Names& names) {
    if (!row.a || !row.b) {
      const std::string values = json_object_of(names, row.a ? *row.a : row.b.value_or(""));
      tell(row.a ? "row removed" : "row added", key, "", row.a ? text_or_null(values) : Cell(),
           row.a ? Cell() : text_or_null(values));
      return;
    }
    std::string_view a = *row.a;
    std::string_view b = *row.b;
    for (const std::string& name : names) {
      bool a_is_number = false;
      bool b_is_number = false;
      const Cell old = take_canonical(a, a_is_number);
      const Cell now = take_canonical(b, b_is_number);
      if (old.type != now.type || old.bytes != now.bytes || a_is_number != b_is_number) {
        tell("row changed", key, name, old, now);
      }
    }
  }

  const Request& request_;
  Notes& notes_;
  Side a_;
  Side b_;
  Heading heading_ = heading_for({"table_name", "change", "key", "column_name", "a", "b"});
  std::unique_ptr<Sink> sink_;
  bool has_begun_ = false;
  std::string table_;
  uint64_t count_ = 0;
};

}  // namespace

void diff(const Request& request, Notes& notes) {
  notes.count_errors_as_trouble();
  if (request.paths.size() != 2) {
    throw WrongCall("diff takes two paths, A and B");
  }
  Differences(request, notes).run();
}

}  // namespace frontend
