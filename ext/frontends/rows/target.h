#pragma once

#include <filesystem>
#include <string>

#include "ext/frontends/rows/sink.h"

namespace frontend {

struct Plan;

struct CsvStyle {
  bool escapes_formulas = false;
  char delimiter = ',';
  char decimal_mark = '.';
  bool has_bom = false;
};

// Where a sink writes, and what the user asked of it.
struct Target {
  std::filesystem::path path;  // empty for standard output
  CsvStyle csv;
  // Else numbers come as digits only so that a loss can be seen, and are to be numbers again.
  bool keeps_digits = false;
  std::string encoding;  // for a format that has a choice
  // For a database: its tables, in the order in which they will come. The sink adds their checks.
  Plan* plan = nullptr;
  std::string export_options;  // for legacy_export
  bool lists_columns = false;  // those options do
};

}  // namespace frontend
