// usage: runner [--no-mmap] LIBRARY FIXTURES SCRIPT...
// Runs each script on the library, in a fresh copy of the fixtures.
#include <algorithm>
#include <iostream>
#include <map>
#include <memory>
#include <sstream>

#include "database.h"
#include "file_functions.h"
#include "script.h"

namespace sqltest {
namespace {

namespace fs = std::filesystem;

bool holds(const std::string& condition) {
#ifdef _WIN32
  constexpr std::string_view kSystem = "windows writing";
#elif defined(__EMSCRIPTEN__)
  constexpr std::string_view kSystem = "wasm";
#else
  constexpr std::string_view kSystem = "posix writing";
#endif
  if (condition == "plain_like") {
    return sqlite3_compileoption_used("ENABLE_ICU") == 0;
  }
  return condition.starts_with("3.")
             ? sqlite3_libversion_number() >= 3'000'000 + 1000 * std::stoi(condition.substr(2))
             : kSystem.find(condition) != std::string_view::npos;
}

bool is_expected_error(const Block& block, const Outcome& outcome) {
  static const std::map<std::string, int> kCodes = {
      {"BUSY", SQLITE_BUSY},     {"CONSTRAINT", SQLITE_CONSTRAINT}, {"IOERR", SQLITE_IOERR},
      {"LOCKED", SQLITE_LOCKED}, {"READONLY", SQLITE_READONLY},     {"TOOBIG", SQLITE_TOOBIG}};
  bool matches =
      outcome.code == (block.words.size() > 2 ? kCodes.at(block.words[2]) : SQLITE_ERROR);
  std::istringstream fragments(block.expected);
  for (std::string fragment; std::getline(fragments, fragment);) {
    matches = matches && outcome.text.find(fragment) != std::string::npos;
  }
  return matches && (block.words.size() > 2 || !block.expected.empty());
}

class Session {
 public:
  Session(std::string library, bool mmap) : library_(std::move(library)), mmap_(mmap) {
    connect({"connect", "main"});
  }

  // Empty if the block passes.
  std::string run(const Block& block) {
    const std::string& kind = block.words[0];
    if (kind == "connect") {
      connect(block.words);
      return {};
    }
    if (kind == "use") {
      current_ = connections_.at(block.words.at(1)).get();
      return {};
    }
    const Outcome outcome = current_->run(mmap_ ? block.sql : without_mapping(block.sql));
    const bool wants_error = kind == "statement" && block.words.at(1) == "error";
    if (wants_error
            ? is_expected_error(block, outcome)
            : outcome.code == SQLITE_OK &&
                  (kind == "statement" || (kind == "query" && outcome.text == block.expected))) {
      return {};
    }
    return block.sql + "expected:\n" + block.expected + "got code " + std::to_string(outcome.code) +
           ":\n" + outcome.text;
  }

 private:
  // connect NAME [DATABASE [ENTRY_POINT]]
  void connect(const std::vector<std::string>& words) {
    auto& connection = connections_[words.at(1)];
    connection.reset();
    connection = std::make_unique<Database>(words.size() > 2 ? words[2] : ":memory:");
    connection->load(library_, words.size() > 3 ? words[3].c_str() : nullptr);
    register_file_functions(connection->get());
    sqlite3_create_function(connection->get(), "run_on", 2, SQLITE_UTF8, this, run_on, nullptr,
                            nullptr);
    sqlite3_create_function(connection->get(), "plan", 1, SQLITE_UTF8, this, plan, nullptr,
                            nullptr);
    current_ = connection.get();
  }

  static std::string text_of(sqlite3_value* value) {
    return reinterpret_cast<const char*>(sqlite3_value_text(value));
  }

  // Runs SQL on a connection in the middle of a statement, and gives the name of its result code.
  static void run_on(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
    auto& connections = static_cast<Session*>(sqlite3_user_data(context))->connections_;
    const Outcome outcome = connections.at(text_of(values[0]))->run(text_of(values[1]));
    sqlite3_result_text(context, sqlite3_errstr(outcome.code), -1, SQLITE_STATIC);
  }

  // What EXPLAIN QUERY PLAN says of each virtual table, in the order of the loops.
  static void plan(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
    std::istringstream rows(static_cast<Session*>(sqlite3_user_data(context))
                                ->current_->run("EXPLAIN QUERY PLAN " + text_of(values[0]))
                                .text);
    std::string words;
    for (std::string row; std::getline(rows, row);) {
      const size_t start = row.find("VIRTUAL TABLE") != std::string::npos ? row.find(':') + 1
                                                                          : row.find("TEMP B-TREE");
      if (start != std::string::npos) {
        words.append(words.empty() ? "" : "; ").append(row, start, row.size() - start - 1);
      }
    }
    sqlite3_result_text(context, words.c_str(), -1, SQLITE_TRANSIENT);
  }

  std::string library_;
  bool mmap_;
  std::map<std::string, std::unique_ptr<Database>> connections_;
  Database* current_ = nullptr;
};

int run_scripts(std::vector<std::string> arguments) {
  const bool mmap = std::erase(arguments, "--no-mmap") == 0;
  const fs::path home = fs::current_path();
  int passed = 0;
  int failed = 0;
  for (size_t index = 2; index < arguments.size(); ++index) {
    const fs::path scratch = make_scratch_folder();
    fs::copy(arguments[1], scratch, fs::copy_options::recursive);
    fs::current_path(scratch);
    {
      Session session((home / arguments[0]).string(), mmap);
      for (const Block& block : parse_script(read_file(home / arguments[index]))) {
        if (!std::all_of(block.conditions.begin(), block.conditions.end(), holds)) {
          continue;
        }
        const std::string failure = session.run(block);
        if (!failure.empty()) {
          std::cout << "FAIL " << arguments[index] << ':' << block.line << '\n'
                    << failure << "\n\n";
        }
        (failure.empty() ? passed : failed) += block.sql.empty() ? 0 : 1;
      }
    }
    fs::current_path(home);
    fs::remove_all(scratch);
  }
  std::cout << "SQLite-" << sqlite3_libversion() << (mmap ? ": " : "-unmapped: ") << passed
            << " passed, " << failed << " failed\n";
  return failed == 0 && passed > 0 ? 0 : 1;
}

}  // namespace
}  // namespace sqltest

int main(int count, char** arguments) {
  try {
    return sqltest::run_scripts({arguments + 1, arguments + count});
  } catch (const std::exception& error) {
    std::cout << "FAIL " << error.what() << '\n';
    return 2;
  }
}
