#pragma once

#include <memory>
#include <string_view>

#include "ext/frontends/migration/dialect.h"
#include "ext/frontends/rows/target.h"

namespace frontend {

// A format that tables are converted to.
struct OutputKind {
  std::string_view name;
  std::string_view endings;  // of a target's name, between spaces
  std::unique_ptr<TableWriter> (*open)(const Target& target);
  bool holds_one_table = false;  // so that several go to a folder
  // Throws WrongCall unless a file of this kind may be put at the path.
  void (*require_free)(const std::filesystem::path& path) = nullptr;
  // If it is set, the output is a file for the program that this module's files belong to. That
  // needs all of its tables, so one that fails stops the rest. They come from files of that module,
  // or from SQLite databases.
  std::string_view module = {};
  bool is_text = false;  // so that it can go to standard output
  // For a database. A script is always written by a plan, and a file only if the flags need one.
  const Dialect& (*dialect)() = nullptr;
  // For an output that has other files beside it: those that go with what is at the path now.
  // Throws WrongCall if any other is in the way.
  std::vector<std::filesystem::path> (*companions_of)(const std::filesystem::path& path) = nullptr;
  // If there are any, it takes only the tables of these Palm applications, in this order. Between
  // commas.
  std::string_view applications = {};
};

bool names_folder(const std::filesystem::path& target);
// By the `name`, or if that is empty by the ending. Throws WrongCall if none fits.
const OutputKind& output_for(const std::filesystem::path& target, std::string_view name);
const OutputKind& output_named(std::string_view name);

}  // namespace frontend
