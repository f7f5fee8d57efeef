#include "ext/frontends/migration/planned_sink.h"

#include "ext/frontends/structure/canonical.h"

namespace frontend {

void TableCheck::add_typed(std::span<const Cell> row) {
  ++rows_;
  for (size_t place = 0; place < row.size(); ++place) {
    const Cell& cell = row[place];
    const Kind kind = table_.columns[place].kind;
    legacy::DigestSum& sum = sums_[place];
    if (cell.type == Cell::Type::null) {
      continue;
    }
    if (kind == Kind::real) {
      sum.add(dialect_.bytes_of_real(
          cell.type == Cell::Type::real ? cell.real : static_cast<double>(cell.integer)));
    } else if (legacy::is_numeric(kind)) {
      sum.add(fewest_digits(cell, scratch_).value_or(""));
    } else if ((kind == Kind::time || kind == Kind::timestamp) &&
               cell.bytes.find('.') == std::string_view::npos) {
      sum.add(scratch_.assign(cell.bytes).append(".000"));
    } else {
      sum.add(cell.type >= Cell::Type::text ? cell.bytes
                                            : std::string_view(scratch_ = plain_text(cell)));
    }
  }
}

void TableCheck::add_stored(std::span<const Cell> row) {
  ++rows_;
  for (size_t place = 0; const Cell& cell : row) {
    sums_[place++].add(value_of(cell));
  }
}

void TableCheck::end(const std::string& qualified_name) {
  const auto verdict = [this](const std::string& what) {
    return dialect_.text_literal(
        legacy::concat("table ", table_.name, " differs from the files in ", what));
  };
  std::string& sql = table_.check;
  sql = legacy::concat("SELECT CASE\n  WHEN count(*) <> ", rows_, " THEN ",
                       verdict("its number of rows"));
  for (size_t place = 0; const PlannedColumn& column : table_.columns) {
    sql += legacy::concat("\n  WHEN ", dialect_.checksum_of(column), " <> ", sums_[place++].total(),
                          " THEN ", verdict("column " + column.name));
  }
  sql += "\nEND FROM " + qualified_name;
}

void PlannedSink::begin(const Heading& /*heading*/) {
  PlannedTable& next = plan_.tables.at(begun_++);
  if (plan_.wishes.verify || plan_.wishes.reports) {
    check_.emplace(next, dialect_);
  }
  begin_table();
}

void PlannedSink::end(Notes& notes) {
  if (check_) {
    const std::string& schema = plan_.wishes.schema;
    check_->end((schema.empty() ? "" : dialect_.quoted(schema) + '.') +
                dialect_.quoted(table().name));
  }
  end_table(notes);
}

void PlannedSink::fail_as_changed() const {
  throw std::runtime_error(table().heading.name +
                           " changed while it was being read; run the command again");
}

}  // namespace frontend
