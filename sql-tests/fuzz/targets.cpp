// The libFuzzer targets, one for each parser; --target=NAME chooses. An input is one file, or two
// with kDivider between them. A finding is a crash, a sanitizer's report, an exception that no
// decoder meant to throw, or text that is not UTF-8.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <vector>

#include "decoders/base/crc32.h"
#include "decoders/catalog/check.h"
#include "decoders/catalog/describer.h"
#include "decoders/catalog/formats.h"
#include "decoders/text/utf8.h"
#include "ext/extension/sqlite_legacy.h"
#include "sql-tests/runner/database.h"
#include "sql-tests/runner/file_functions.h"

namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDivider = "<<second file>>";

constexpr uint32_t kOneInSoManyThroughSql = 32;

struct Target {
  std::string_view name;
  std::array<const char*, 2> files;
  bool writes = false;
};

constexpr Target kTargets[] = {
    {"dbf", {"t.dbf", "t.cpg"}, true},
    {"memo", {"t.dbf", "t.dbt"}, true},
    {"container", {"library.dbc", "library.dct"}},
    {"datasus", {"t.dbc"}},
    {"journal", {"t.dbf", "t.dbf-journal"}, true},
    {"cdx", {"t.dbf", "t.cdx"}, true},
    {"ntx", {"t.dbf", "t.ntx"}, true},
    {"expression", {"t.ntx"}, true},
    {"dbisam", {"t.dat", "t.blb"}},
    {"password", {"t.dat", "t.blb"}},
    {"paradox", {"t.db", "t.mb"}},
    {"tags", {"t.dbf", "t.mdx"}},
    {"dbisam_index", {"t.dat", "t.idx"}},
    {"paradox_index", {"t.db", "t.xg0"}},
    {"paradox_checks", {"t.db", "t.val"}},
    {"fdb", {"t.fdb"}, true},
    {"palmdb", {"t.pdb"}, true},
    {"csv", {"t.csv"}},
    {"zip", {"t.zip"}},
    {"options", {}},
};

const Target* target = nullptr;
fs::path fixtures;

const char* folder() {
  return target->name == "zip" || target->name == "csv" ? target->files[0] : ".";
}

std::string quoted(char mark, std::string_view text) {
  char* made = sqlite3_mprintf(mark == '"' ? "\"%w\"" : "%Q", std::string(text).c_str());
  std::string result = made;
  sqlite3_free(made);
  return result;
}

// Returns the first column of each row.
std::vector<std::string> run(sqlite3* db, const std::string& sql) {
  constexpr size_t kMostRows = 300;
  std::vector<std::string> firsts;
  sqlite3_stmt* statement = nullptr;
  int code = sqlite3_prepare_v2(db, sql.c_str(), -1, &statement, nullptr);
  while (statement != nullptr && firsts.size() < kMostRows &&
         (code = sqlite3_step(statement)) == SQLITE_ROW) {
    for (int column = 0; column < sqlite3_column_count(statement); ++column) {
      std::string_view text;
      if (sqlite3_column_type(statement, column) == SQLITE_TEXT) {
        const auto* data = reinterpret_cast<const char*>(sqlite3_column_text(statement, column));
        text = {data, static_cast<size_t>(sqlite3_column_bytes(statement, column))};
      }
      code = legacy::is_valid_utf8(text) ? code : SQLITE_INTERNAL;
      if (column == 0) {
        firsts.emplace_back(text);
      }
    }
    if (code == SQLITE_INTERNAL) {
      break;
    }
  }
  if (code == SQLITE_INTERNAL) {
    std::cerr << sql << ": " << sqlite3_errmsg(db) << ", or text that is not UTF-8\n";
    std::abort();
  }
  sqlite3_finalize(statement);
  return firsts;
}

void query_all(sqlite3* db, const std::string& options, bool writes) {
  using legacy::concat;
  run(db, concat("SELECT legacy_attach('", folder(), "', ", quoted('\'', options), ')'));
  for (const char* listing : {"indexes", "relations", "code"}) {
    run(db, concat("SELECT * FROM legacy_", listing, "('", folder(), "')"));
  }
  const std::vector<std::string> tables = run(db, "SELECT name FROM temp.sqlite_master");
  for (size_t index = 0; index < std::min<size_t>(tables.size(), 4); ++index) {
    const std::string table = quoted('"', tables[index]);
    run(db, concat("SELECT * FROM ", table));
    for (const std::string& name : run(db, concat("SELECT name FROM pragma_table_info(",
                                                  quoted('\'', tables[index]), ") LIMIT 3"))) {
      const std::string column = quoted('"', name);
      run(db, concat("SELECT b.* FROM (SELECT * FROM ", table, " LIMIT 3) a CROSS JOIN ", table,
                     " b ON a.", column, " = b.", column));
      run(db, concat("SELECT * FROM ", table, " WHERE ", column,
                     " BETWEEN '1' AND '2' ORDER BY rowid DESC"));
      if (writes) {
        run(db,
            concat("UPDATE ", table, " SET ", column, " = ", column, " || '1' WHERE rowid < 3"));
      }
    }
    if (writes) {
      run(db, concat("SELECT legacy_reindex(", quoted('\'', tables[index]), ')'));
      run(db, concat("DELETE FROM ", table, " WHERE rowid % 2 = 0 AND rowid < 99"));
      run(db, concat("INSERT INTO ", table, " SELECT * FROM ", table, " LIMIT 1"));
      run(db, concat("SELECT legacy_alter(", quoted('\'', tables[index]),
                     ", 'ADD COLUMN zz M, ALTER COLUMN name C(99), RENAME COLUMN name TO who')"));
      run(db, concat("SELECT legacy_pack(", quoted('\'', tables[index]), ')'));
    }
  }
}

// Reads every cell. Without a mapping, ASan can see a read past the window.
void read_directly() {
  legacy::Options options;
  options.mmap = false;
  options.set(legacy::kDeleted, "yes");
  for (const legacy::Format* format : legacy::formats()) {
    for (const legacy::Option* option : format->options) {
      if (option->name == "password") {
        options.set(*option, "Sésame");  // that of the fixture
      }
    }
  }
  std::vector<legacy::ListedTable> listed;
  try {
    listed = legacy::list_tables(folder(), options);
  } catch (const legacy::Error&) {
    return;  // a zip's directory is damaged, or the file is empty
  }
  options.folders = std::make_shared<legacy::Folders>(legacy::formats());
  legacy::Describer describer(listed, options, true);
  for (const legacy::ListedTable& table : listed) {
    legacy::check_table(table, options);
    if (const auto opened = table.open_if_sound(options)) {
      for (const legacy::DeclaredRelation& relation : describer.structure_of(*opened).relations) {
        describer.parent_in(relation, table);
      }
    }
  }
}

// The input is the key expression of an index of a fixed table.
void write_expression(std::string_view input) {
  constexpr size_t kKeyOffset = 22;
  constexpr size_t kLongest = 255;
  for (const char* name : {"t.dbf", "t.ntx"}) {
    fs::copy(fixtures / "dbf/indexed" / name, ".");
  }
  (std::fstream("t.ntx", std::ios::binary | std::ios::in | std::ios::out).seekp(kKeyOffset)
   << input.substr(0, kLongest))
      .put('\0');
}

void write_files(std::string_view input) {
  const size_t divider =
      target->files[1] != nullptr ? input.find(kDivider) : std::string_view::npos;
  std::ofstream(target->files[0], std::ios::binary) << input.substr(0, divider);
  if (divider != std::string_view::npos) {
    std::string second(input.substr(divider + kDivider.size()));
    // No mutation would get past the checksum.
    second +=
        target->name == "journal" ? legacy::le_bytes(legacy::crc32(legacy::ByteView(second))) : "";
    std::ofstream(target->files[1], std::ios::binary) << second;
  }
  if (target->name == "container") {
    for (const char* name : {"books.dbf", "books.cdx", "loans.dbf", "loans.cdx"}) {
      fs::copy(fixtures / "library" / name, ".");
    }
  }
  if (target->name == "tags" && fs::exists("t.mdx")) {
    fs::copy("t.mdx", "t.ndx");
    fs::copy("t.mdx", "t.idx");
  }
  // A damaged file that was just written would be waited for.
  fs::last_write_time(target->files[0], fs::file_time_type::clock::now() - std::chrono::hours(1));
}

// Without the characters of a path, so that no input can name a file outside the scratch folder.
void try_options(sqlite3* db, std::string text) {
  using legacy::concat;
  std::erase_if(text, [](char c) { return c == '/' || c == ')' || c == ';' || c < 0; });
  std::replace(text.begin(), text.end(), '>', ')');
  std::replace(text.begin(), text.end(), '<', '(');
  fs::copy(fixtures / "dbf/basic.dbf", ".");
  run(db, concat("SELECT legacy_export('x.dbf', 'SELECT 1, ''a''', ", quoted('\'', text), ')'));
  run(db, concat("CREATE VIRTUAL TABLE temp.t USING dbf(", text, ')'));
  query_all(db, text, true);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  for (const std::string_view argument : std::span(*arguments, static_cast<size_t>(*count))) {
    for (const Target& each : kTargets) {
      target = argument == legacy::concat("--target=", each.name) ? &each : target;
    }
  }
  if (target == nullptr) {
    std::cerr << "--target=NAME is missing or unknown\n";
    std::exit(2);
  }
  fixtures = fs::absolute("fixtures");
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(sqlite3_legacy_init));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view input = legacy::ByteView(data, size).chars();
  const fs::path home = fs::current_path();
  const fs::path scratch = sqltest::make_scratch_folder();
  fs::current_path(scratch);
  if (target->name == "options") {
    try_options(sqltest::Database(":memory:").get(), std::string(input));
  } else {
    (target->name == "expression" ? write_expression : write_files)(input);
    read_directly();
    // Going through SQLite takes far longer, so only a share of the inputs do.
    if (legacy::crc32(legacy::ByteView(input)) % kOneInSoManyThroughSql == 0) {
      query_all(sqltest::Database(":memory:").get(), "salvage=yes, deleted=yes, numbers=text",
                false);
      query_all(sqltest::Database(":memory:").get(),
                !target->writes                              ? ""
                : fs::exists("t.cdx") || fs::exists("t.ntx") ? "mode=rw"
                                                             : "mode=rw, detach_index=yes",
                target->writes);
    }
  }
  fs::current_path(home);
  fs::remove_all(scratch);
  return 0;
}
