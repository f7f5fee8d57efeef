#include "ext/frontends/rows/copy.h"

#include "ext/frontends/support/errors.h"

namespace frontend {
uint64_t copy_rows(const Database& database, const std::string& sql, const Heading& heading,
                   Sink& sink, Notes& notes, const std::function<void(uint64_t rows)>& on_row) {
  uint64_t rows = 0;
  try {
    sink.begin(heading);
    for (Query query(database, sql); query.step(); on_row(rows)) {
      sink.add(query.row(), ++rows);
    }
    sink.end(notes);
  } catch (const SourceError&) {
    sink.abandon();
    throw;
  }
  return rows;
}

}  // namespace frontend
