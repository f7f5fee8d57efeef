#include <CLI/CLI.hpp>

#include "ext/frontends/command/commands.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

struct Subcommand {
  const char* name;
  const char* description;
  const char* last_argument;  // null if all are paths
  void (*run)(const Request&, Notes&);
};

constexpr Subcommand kWithoutName = {"", "", nullptr, look};

constexpr Subcommand kSubcommands[] = {
    {"tables", "List the tables in PATH...", nullptr, list_tables},
    {"check", "Read every value in PATH..., and list the problems", nullptr, check_tables},
    {"describe", "Show the columns, keys, relations and code of the tables in PATH...", nullptr,
     describe},
    {"query", "Run SQL on the tables in PATH...: a table on a terminal, else CSV", "SQL",
     run_query},
    {"convert",
     "Copy the tables in PATH... to OUT: x.sqlite, x.xlsx, x.sql (PostgreSQL), x.csv, folder/, "
     "x.jsonl, x.parquet, x.dbf, x.fdb, x.vcf or x.ics",
     "OUT", convert},
    {"diff", "List the tables, columns and rows that differ between two paths", nullptr, diff},
};

// A plain word that names nothing is more likely a mistyped subcommand.
bool starts_with_path(const std::vector<std::string>& words) {
  for (size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    if (word == "-o" || word == "--option") {
      ++at;
    } else if (std::error_code ignored; !word.starts_with('-')) {
      return std::none_of(std::begin(kSubcommands), std::end(kSubcommands),
                          [&](const Subcommand& each) { return word == each.name; }) &&
             (word.find_first_of("./\\*?[") != std::string::npos ||
              std::filesystem::exists(path_of(word), ignored));
    }
  }
  return false;
}

// CLI11 takes [2003] for a list of its own. No word of a command line can hold a NUL.
void hide_bracket(std::string& word) { word.insert(0, word.starts_with('[') ? 1 : 0, '\0'); }
void show_bracket(std::string& word) { word.erase(0, word.starts_with('\0') ? 1 : 0); }

// As a variable of the shell that is not set would leave it.
std::string not_empty(const std::string& word) { return word.empty() ? "it is empty" : ""; }

// A flag that stands for an option of the extension.
CLI::Option* pass_on(CLI::App& own, const char* flag, const char* key, GivenOptions& options,
                     const char* words) {
  return own.add_option_function<std::string>(
      flag,
      [key, &options](std::string value) {
        show_bracket(value);
        options[key] = std::move(value);
      },
      words);
}

void declare_for_convert(CLI::App& own, Request& request) {
  Wishes& wishes = request.wishes;
  own.add_flag("--force", request.force, "Replace OUT if it exists");
  own.add_option("--to", request.output_kind,
                 "sqlite, postgres, mysql, xlsx, csv, jsonl, parquet, dbf, fdb, vcard or ical; OUT "
                 "may then be - for text")
      ->type_name("KIND");
  own.add_flag("--structure", wishes.structure,
               "With exact types, keys, relations, defaults, counters and comments");
  own.add_flag("--verify", wishes.verify, "Check the load by counts and checksums");
  own.add_flag("--lower", wishes.lower, "Names in lower case that need no quotes");
  own.add_option("--schema", wishes.schema, "PostgreSQL's schema")->type_name("NAME");
  own.add_option_function<std::string>(
         "--if-exists",
         [&wishes](const std::string& word) {
           wishes.if_exists = word == "replace"  ? Wishes::IfExists::replace
                              : word == "refill" ? Wishes::IfExists::refill
                                                 : Wishes::IfExists::fail;
         },
         "What a script does with a table that is there")
      ->check(CLI::IsMember({"fail", "replace", "refill"}));
  own.add_option("--report", request.report, "Write an account of the conversion")
      ->type_name("FILE.html");
  own.add_option("--query", request.query, "Its result is the one table, named after OUT")
      ->type_name("SQL")
      ->check(not_empty, "");
  own.add_flag_callback(
      "--with-file", [&request] { request.options["with_file"] = "yes"; },
      "Add a column _file to a pattern's table");
  own.add_option("--blobs", request.blob_folder,
                 "Each blob becomes a file there, and its cell that file's path")
      ->type_name("FOLDER")
      ->check(not_empty, "");
  request.export_options["adapt"] = "yes";
  pass_on(own, "--columns", "columns", request.export_options,
          "The fields of a DBF, as in 'NAME C(40), PRICE N(10,2)'")
      ->type_name("LIST");
  pass_on(own, "--dialect", "dialect", request.export_options,
          "Of a DBF: dbase3, dbase4, foxpro, vfp, dbase7 or dbfkit")
      ->type_name("NAME");
  pass_on(own, "--to-encoding", "encoding", request.export_options,
          "Of a DBF, such as cp852 or utf-8")
      ->type_name("NAME");
}

void declare_for_csv(CLI::App& own, Request& request) {
  own.add_flag("--escape-formulas", request.csv.escapes_formulas,
               "In CSV, put ' before text that a spreadsheet would run");
  pass_on(own, "--delimiter", "delimiter", request.options,
          "Of a CSV that is read or written: , ; | or tab")
      ->type_name("C");
  pass_on(own, "--decimal", "decimal", request.options, "Its decimal mark")
      ->check(CLI::IsMember({".", ","}));
  pass_on(own, "--date-order", "date_order", request.options,
          "Of a CSV that is read, where its values do not tell")
      ->check(CLI::IsMember({"dmy", "mdy"}));
  own.add_flag("--bom", request.csv.has_bom,
               "Start the CSV with a byte order mark, as Excel needs");
}

// Call it before -o joins the options, since that is only for the CSV that is read.
void style_csv(Request& request) {
  if (const auto given = request.options.find("delimiter"); given != request.options.end()) {
    const std::string mark =
        given->second == "tab" || given->second == "\\t" ? "\t" : given->second;
    if (mark.size() != 1 || std::string_view(",;\t|:^~ ").find(mark[0]) == std::string_view::npos) {
      throw WrongCall("--delimiter takes tab, a space, or one of , ; | : ^ ~");
    }
    request.csv.delimiter = mark[0];
  } else if (lower_ascii(request.last).ends_with(".tsv")) {
    request.csv.delimiter = '\t';
  }
  if (const auto given = request.options.find("decimal"); given != request.options.end()) {
    request.csv.decimal_mark = given->second[0];
  }
}

void declare(CLI::App& own, const Subcommand& subcommand, Request& request,
             std::vector<std::string>& options) {
  const char* last = subcommand.last_argument;
  own.add_option("PATH", request.paths,
                 std::string("Files, folders, zips or quoted patterns") +
                     (last != nullptr ? std::string(", and then ") + last : ""))
      ->required();
  own.add_option("-o,--option", options,
                 "An option of the extension, such as encoding=cp866 or salvage=yes")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  declare_for_csv(own, request);
  const auto add_list = [&own](const char* flag, std::vector<std::string>& values, const char* type,
                               const char* words) {
    own.add_option(flag, values, words)->type_name(type)->allow_extra_args(false);
  };
  if (subcommand.run == describe || subcommand.run == convert || subcommand.run == diff) {
    add_list("--table", request.tables, "NAME", "Only these tables; * and ? may be used");
    add_list("--exclude", request.excluded, "NAME", "Not these tables");
    add_list("--key", request.keys, "TABLE=COLUMNS", "A primary key that the files do not declare");
  }
  if (subcommand.run == describe || subcommand.run == convert) {
    add_list("--relation", request.relations, "CHILD.COLUMNS=PARENT.COLUMNS",
             "A relation, likewise");
  }
  if (subcommand.run == convert) {
    declare_for_convert(own, request);
  } else {
    own.add_flag("--json", request.json, "Print JSON");
  }
}

GivenOptions parse_options(const std::vector<std::string>& texts) {
  GivenOptions options;
  for (const std::string& text : texts) {
    const size_t equals = text.find('=');
    const std::string key = lower_ascii(text.substr(0, equals));
    if (equals == std::string::npos || key.empty() ||
        key.find_first_not_of("abcdefghijklmnopqrstuvwxyz_") != std::string::npos) {
      throw WrongCall("-o takes KEY=VALUE, not " + text);
    }
    if (key == "schema" || !options.emplace(key, text.substr(equals + 1)).second) {
      throw WrongCall(key == "schema" ? "schema= has no meaning here" : key + "= is repeated");
    }
  }
  options.emplace("recursive", "yes");
  return options;
}

void run(std::vector<std::string> words, Notes& notes) {
  CLI::App app("Query and convert dBASE, FoxPro, DBISAM, Paradox, LEGO Universe and Palm OS files.",
               "sqlite-legacy");
  app.allow_windows_style_options(false);  // a path may start with a slash there too
  app.set_version_flag("--version", "sqlite-legacy " LEGACY_VERSION);
  app.footer(
      "With only PATH..., it shows the rows of the one table there, or else lists the tables.");
  Request request;
  std::vector<std::string> options;
  const bool looks = starts_with_path(words);
  if (looks) {
    declare(app, kWithoutName, request, options);
  } else {
    app.require_subcommand(1);
    for (const Subcommand& each : kSubcommands) {
      declare(*app.add_subcommand(each.name, each.description), each, request, options);
    }
  }
  try {
    std::reverse(words.begin(), words.end());
    std::for_each(words.begin(), words.end(), hide_bracket);
    app.parse(words);
  } catch (const CLI::Success& answer) {
    app.exit(answer);
    return;
  } catch (const CLI::ParseError& error) {
    throw WrongCall(std::string(error.what()) + "; see sqlite-legacy --help");
  }
  for (auto* list :
       {&request.paths, &request.tables, &request.excluded, &request.keys, &request.relations}) {
    std::for_each(list->begin(), list->end(), show_bracket);
  }
  for (std::string* word : {&request.report, &request.output_kind, &request.wishes.schema,
                            &request.query, &request.blob_folder}) {
    show_bracket(*word);
  }
  // The columns that are there may round or cut what they get.
  request.wishes.verify |= request.wishes.if_exists == Wishes::IfExists::refill;
  request.wishes.reports = !request.report.empty();
  const Subcommand& chosen =
      looks ? kWithoutName
            : *std::find_if(std::begin(kSubcommands), std::end(kSubcommands),
                            [&](const Subcommand& each) { return app.got_subcommand(each.name); });
  if (chosen.last_argument != nullptr) {
    if (request.paths.size() < 2 || request.paths.back().empty()) {
      throw WrongCall(std::string(chosen.name) + " takes PATH... " + chosen.last_argument);
    }
    request.last = request.paths.back();
    request.paths.pop_back();
  }
  style_csv(request);
  GivenOptions by_flags = std::exchange(request.options, parse_options(options));
  request.options.merge(by_flags);
  request.wishes.keeps_digits = request.options.contains("numbers");
  chosen.run(request, notes);
}

}  // namespace
}  // namespace frontend

int main(int count, char** arguments) try {
  frontend::Notes notes;
  bool is_wrong_call = false;
  try {
    frontend::run(frontend::start_process(count, arguments), notes);
  } catch (const std::exception& error) {
    is_wrong_call = dynamic_cast<const frontend::WrongCall*>(&error) != nullptr;
    notes.fail("", error.what());
  }
  const int status = notes.show();
  frontend::end_if_asked();
  return is_wrong_call ? 2 : status;
} catch (const std::exception&) {
  return 1;
}
