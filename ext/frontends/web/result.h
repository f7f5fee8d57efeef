#pragma once

#include "ext/frontends/rows/surveys.h"
#include "ext/frontends/support/errors.h"

namespace frontend {

// A statement of the user's. It runs once, as far as its rows are asked for, and these are stored,
// so that the screen and every download have the same.
class Result {
 public:
  Result(const Database& database, const std::string& sql);
  Result(const Result&) = delete;
  Result& operator=(const Result&) = delete;

  // Until `rows` are stored, or all. An error comes again at each later call that needs more.
  void fetch(uint64_t rows);

  // Its table `result` has the rows, numbered by their rowids.
  Database& store() { return store_; }
  const TableSurvey& survey() const { return survey_; }

 private:
  std::optional<Query> query_;  // until it has ended
  Heading heading_;
  TableSurvey survey_;
  Database store_{""};
  std::optional<Query> insert_;
  uint64_t count_ = 0;
  std::optional<SourceError> error_;
};

}  // namespace frontend
