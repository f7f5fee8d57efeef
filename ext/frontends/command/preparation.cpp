#include "ext/frontends/command/preparation.h"

#include <utility>

#include "decoders/base/ascii.h"
#include "ext/frontends/command/commands.h"
#include "ext/frontends/command/views.h"
#include "ext/frontends/rows/surveys.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// A table in a temporary database. It declares no types, so it converts no value.
class StoredRows {
 public:
  StoredRows(Database& database, const std::string& schema, const Heading& heading) {
    std::vector<std::string> columns = names_in(heading);
    std::for_each(columns.begin(), columns.end(),
                  [](std::string& name) { name = enclosed(name, '"'); });
    const std::string table = legacy::concat(schema, '.', enclosed(heading.name, '"'));
    database.run("CREATE TABLE " + table + '(' + joined(columns) + ')');
    insert_.emplace(database, "INSERT INTO " + table + "(_rowid_, " + joined(columns) +
                                  ") VALUES (" +
                                  joined(std::vector<std::string>(columns.size() + 1, "?")) + ')');
  }

  static void attach(Database& database, const std::string& schema) {
    database.run("ATTACH '' AS " + schema + "; PRAGMA " + schema + ".journal_mode = OFF");
  }

  // The first cell is the rowid.
  void add(std::span<const Cell> row) { insert_.value().run_with(row); }

 private:
  std::optional<Query> insert_;
};

// Returns the last statement, which it does not run.
std::string run_all_but_last(Database& database, std::string_view sql, Notes& notes) {
  for (;;) {
    warn_of_quoted_words(database, sql, notes);
    Query query(database, sql);
    if (query.get() == nullptr) {
      throw WrongCall("--query must end in a SELECT");
    }
    std::string statement = sqlite3_sql(query.get());
    if (sql = query.rest(); !query.column_names().empty()) {
      if (Query(database, sql).get() != nullptr) {
        throw WrongCall("only the last statement of --query may give rows");
      }
      return statement;
    }
    query.step();
    move_new_view_to_temp(database, statement.c_str());
  }
}

// What a SQLite file declares is only a wish, which the values may overrule.
void take_declared_kind(Field& field) {
  const std::string type = lower_ascii(field.copy_type);
  const size_t open = type.find('(');
  if (type.starts_with("bool")) {
    field.kind = Kind::boolean;
  } else if ((type.starts_with("decimal") || type.starts_with("numeric")) &&
             open != std::string::npos) {
    const std::vector<std::string> sizes = split_at_commas(type.substr(open + 1) + ",0");
    const auto size_at = [&](size_t place) {
      return static_cast<uint32_t>(
          std::clamp<long>(std::strtol(sizes[place].c_str(), nullptr, 10), 0, legacy::kMostDigits));
    };
    field.kind = Kind::decimal;
    field.decimals = size_at(1);
    field.width = size_at(0) + (field.decimals > 0 ? 1 : 0);
  }
}

Heading heading_of_entry(const Database& database, const Entry& entry) {
  return entry.heading ? *entry.heading : heading_of_table(database, entry.schema, entry.name);
}

// Runs `step` on each table that can be read. One that fails gets the error.
template <class Step>
void for_each_readable(Attached& attached, Notes& notes, Step step) {
  for (Entry& entry : attached.entries()) {
    try {
      if (!entry.error) {
        step(entry);
      }
    } catch (const SourceError& error) {
      entry.error = error;
      report_unreadable(entry.name, error, notes);
    }
  }
}

bool has_blobs(const Database& database, const std::string& schema, const Heading& heading) {
  std::vector<std::string> types;
  for (const Field& field : heading.fields) {
    if (field.width == 0) {
      types.push_back("typeof(" + enclosed(field.name, '"') + ')');
    }
  }
  return Query(database, legacy::concat("SELECT 1 FROM ", schema, '.', enclosed(heading.name, '"'),
                                        " WHERE 'blob' IN (", joined(types), ')'))
      .step();
}

bool has_rowids(const Database& database, const Entry& entry) {
  return !Query(
              database,
              "SELECT 1 FROM main.pragma_table_list(?) WHERE schema = ? AND (wr OR type = 'view')",
              {entry.name, entry.schema})
              .step();
}

void tell_of_unsynced_edits(const Entry& entry, Notes& notes) {
  const std::filesystem::path edits = path_of(entry.path).replace_extension(".pc3");
  if (std::error_code error; std::filesystem::file_size(edits, error) > 0 && !error) {
    notes.warn(entry.name,
               text_of(edits) + " may hold edits that J-Pilot has not synced; they are left out");
  }
}

Heading organizer_heading(const Database& database, const Entry& entry) {
  Heading heading = heading_of_table(database, entry.schema, entry.name);
  for (Query captions(
           database,
           "SELECT position, caption FROM main.legacy_columns(?, ?) WHERE caption NOT NULL",
           {entry.path, options_text({{"encoding", entry.encoding}, {"salvage", "yes"}})});
       captions.step();) {
    heading.fields.at(static_cast<size_t>(captions.row()[0].integer - 1)).caption =
        captions.text(1);
  }
  heading.fields.push_back({"_id"});
  return heading;
}

}  // namespace

void take_result(Database& database, std::string_view sql, const std::string& name, bool stores,
                 Attached& attached, Notes& notes) {
  const std::string select = run_all_but_last(database, sql, notes);
  Heading heading = heading_of_query(
      database, lower_ascii(name).starts_with("sqlite_") ? '_' + name : name, select);
  DistinctNames names(std::string::npos);
  names.claim("_rowid_");
  for (Field& field : heading.fields) {
    field.name = names.claim(field.name);
  }
  Entry entry{.name = heading.name, .path = "the query", .schema = "result", .heading = heading};
  TableSurvey survey(heading);
  if (stores) {
    Query query(database, select);
    StoredRows::attach(database, entry.schema);
    StoredRows stored(database, entry.schema, heading);
    for (std::vector<Cell> row(heading.fields.size() + 1); query.step(); stored.add(row)) {
      survey.see(query.row(), ++entry.records);
      std::copy(query.row().begin(), query.row().end(), row.begin() + 1);
    }
  } else {
    survey.see_all({database, entry.query = select});
  }
  survey.tell_of_widening(notes);
  survey.tell_of_rounding(notes);
  entry.heading = survey.typed_heading();
  attached.replace_all_by(std::move(entry));
}

void survey_ordinary_tables(const Database& database, Attached& attached, Notes& notes) {
  for_each_readable(attached, notes, [&](Entry& entry) {
    if (entry.module.empty() && !entry.heading) {
      Heading heading = heading_of_table(database, entry.schema, entry.name);
      std::for_each(heading.fields.begin(), heading.fields.end(), take_declared_kind);
      TableSurvey survey(heading);
      survey.see_all({database, select_all(entry.schema, heading)});
      survey.tell_of_widening(notes);
      entry.heading = survey.typed_heading();
    }
  });
}

void give_rowids(Database& database, Attached& attached, Notes& notes) {
  const std::string schema = "numbered";
  bool is_attached = false;
  for_each_readable(attached, notes, [&](Entry& entry) {
    if (!entry.module.empty() || has_rowids(database, entry)) {
      return;
    }
    if (!std::exchange(is_attached, true)) {
      StoredRows::attach(database, schema);
    }
    const Heading& heading = entry.heading.value();
    StoredRows stored(database, schema, heading);
    std::vector<Cell> row(heading.fields.size() + 1);
    for (Query query(database, select_all(entry.schema, heading)); query.step(); stored.add(row)) {
      std::copy(query.row().begin(), query.row().end(), row.begin() + 1);
    }
    entry.schema = schema;
  });
}

void take_out_blobs(Database& database, BlobFolder& folder, Attached& attached, Notes& notes) {
  const std::string schema = "paths";
  StoredRows::attach(database, schema);
  for_each_readable(attached, notes, [&](Entry& entry) {
    Heading heading = heading_of_entry(database, entry);
    if (!has_blobs(database, entry.schema, heading)) {
      return;
    }
    StoredRows stored(database, schema, heading);
    const bool has_records = !entry.module.empty();
    std::vector<Cell> row(heading.fields.size() + 1);
    std::vector<std::string> paths(row.size());
    Query query(database, select_all(entry.schema, heading, has_records));
    for (int64_t number = 1; query.step(); ++number, stored.add(row)) {
      row[0] = {Cell::Type::integer, number};
      std::copy(query.row().begin(), query.row().end(), row.begin() + (has_records ? 0 : 1));
      for (size_t place = 1; place < row.size(); ++place) {
        if (Field& field = heading.fields[place - 1]; row[place].type == Cell::Type::blob) {
          paths[place] = folder.save(heading.name, field.name, row[0].integer, row[place].bytes);
          row[place] = text_or_null(paths[place]);
          field = {field.name, Kind::text, "TEXT"};
        }
      }
    }
    entry.schema = schema;
    entry.heading = heading;
  });
}

// What is damaged does not tell its application, but it is no file of another's if its name says
// otherwise.
void choose_applications(const Database& database, std::string_view applications,
                         Attached& attached, Notes& notes) {
  std::vector<Entry> chosen;
  for (const std::string& application : split_at_commas(applications)) {
    const std::string usual_name = '*' + legacy::replace_all(application, ' ', "") + "*.pdb";
    for (Entry entry : attached.entries()) {
      if (!entry.error && entry.module == "palmdb" && entry.dialect == application) {
        entry.heading = organizer_heading(database, entry);
        tell_of_unsynced_edits(entry, notes);
        chosen.push_back(std::move(entry));
      } else if (entry.error && fits_pattern(entry.name + ".pdb", usual_name)) {
        chosen.push_back(std::move(entry));
      }
    }
  }
  for (const Entry& entry : attached.entries()) {
    const auto is_this = [&](const Entry& each) { return each.path == entry.path; };
    if (entry.error && std::none_of(chosen.begin(), chosen.end(), is_this)) {
      if (entry.name.empty()) {
        chosen.push_back(entry);
      } else if (entry.error->facts().kind != "unsupported") {
        notes.warn(entry.name, std::string("it is passed over: ") + entry.error->what());
      }
    } else if (entry.dialect == "Address" && entry.encoding_source == "header" &&
               std::any_of(chosen.begin(), chosen.end(),
                           [](const Entry& each) { return each.encoding_source == "default"; })) {
      notes.warn(
          entry.name,
          "it is from a Japanese device; if the other files are too, give -o encoding=shift_jis");
    }
  }
  if (chosen.empty()) {
    throw SourceError(
        legacy::concat("no file there is of one of these Palm applications: ", applications));
  }
  attached.entries() = std::move(chosen);
}

}  // namespace frontend
