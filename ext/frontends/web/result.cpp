#include "ext/frontends/web/result.h"

#include "ext/frontends/command/commands.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

Heading heading_of_statement(const Database& database, const Query& query, const std::string& sql) {
  Heading heading = heading_for(query.column_names());
  try {
    if (!heading.fields.empty()) {
      heading = heading_of_query(database, "", sql);
    }
  } catch (const SourceError&) {
    // It is no SELECT, so only its values can tell the kinds.
  }
  heading.name = "result";
  DistinctNames names(std::string::npos);
  for (Field& field : heading.fields) {
    field.name = names.claim(field.name);
  }
  return heading;
}

}  // namespace

// The table declares no types, so it converts no value.
Result::Result(const Database& database, const std::string& sql)
    : query_(std::in_place, database, sql),
      heading_(heading_of_statement(database, *query_, sql)),
      survey_(heading_) {
  std::vector<std::string> columns(std::max<size_t>(heading_.fields.size(), 1));
  for (size_t place = 0; std::string & column : columns) {
    column = legacy::concat('c', ++place);
  }
  store_.run("PRAGMA journal_mode = OFF; BEGIN; CREATE TABLE result(" + joined(columns) + ')');
  insert_.emplace(store_, "INSERT INTO result VALUES (" +
                              joined(std::vector<std::string>(columns.size(), "?")) + ')');
}

// A statement that writes is done only at its end.
void Result::fetch(uint64_t rows) {
  try {
    while (query_ && (count_ < rows || sqlite3_stmt_readonly(query_->get()) == 0)) {
      if (query_->step()) {
        insert_.value().run_with(query_->row());
        survey_.see(query_->row(), ++count_);
      } else {
        query_.reset();
      }
    }
  } catch (const SourceError& error) {
    error_ = error;
    query_.reset();
  }
  if (error_ && count_ < rows) {
    throw SourceError(*error_);
  }
}

}  // namespace frontend
