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
  std::unique_ptr<Sink> (*open)(const Target& target);
  bool holds_one_table = false;
  // Throws WrongCall unless a file of this kind may be put at the path.
  void (*require_free)(const std::filesystem::path& path) = nullptr;
  // If it is set, the output is a file for the program that this module's files belong to. That
  // needs all of its tables, so one that fails stops the rest. They come from files of that module,
  // or from SQLite databases.
  std::string_view module = {};
  bool is_text = false;  // so that it can go to standard output
  // For a database. A script is always written by a plan, and a file only if the flags need one.
  const Dialect& (*dialect)() = nullptr;
};

// By the `name`, or if that is empty by the ending. Throws WrongCall if none fits.
const OutputKind& output_for(const std::filesystem::path& target, std::string_view name);
const OutputKind& output_named(std::string_view name);

}  // namespace frontend
