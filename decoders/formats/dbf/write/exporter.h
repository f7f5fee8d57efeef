#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/formats/dbf/write/dialect.h"
#include "decoders/storage/pending_file.h"
#include "decoders/text/text_encoder.h"

namespace legacy::dbf {

// Writes rows as a new table whose fields are chosen to hold them. The rows wait in a spool until
// all are known, so whatever produces them runs only once.
class Exporter {
 public:
  Exporter(std::string path, Options options, std::vector<std::string> names);

  void add(std::span<const Value> row);
  // Creates the files and returns the number of rows.
  uint64_t finish();

 private:
  // What one column's values need.
  struct Needs {
    bool nulls = false;
    bool numbers = false;
    bool reals = false;
    bool texts = false;
    bool blobs = false;
    bool all_dates = true;  // among the texts, as is the next
    bool all_timestamps = true;
    bool exact_in_double = true;
    size_t text_bytes = 1;    // numbers too, written as text
    size_t whole_digits = 1;  // with the sign
    size_t decimals = 0;
  };

  void note(Needs& needs, Value value);
  FieldSpec choose_field(const Needs& needs, const std::string& name) const;
  std::vector<FieldSpec> choose_fields();

  std::string path_;
  Options options_;
  const Dialect& dialect_;
  TextEncoder encoder_;
  std::vector<std::string> names_;
  std::vector<Needs> needs_;
  std::shared_ptr<PendingFile> spool_;
  std::string buffer_;
  uint64_t rows_ = 0;
};

}  // namespace legacy::dbf
