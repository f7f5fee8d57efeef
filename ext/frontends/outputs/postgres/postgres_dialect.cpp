#include "ext/frontends/outputs/postgres/postgres_dialect.h"

#include "decoders/base/ascii.h"
#include "decoders/base/md5.h"
#include "ext/frontends/migration/statements.h"
#include "ext/frontends/outputs/postgres/row_size.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

constexpr std::string_view kPostgresWords =
    "all analyse analyze and any array as asc asymmetric authorization binary both case cast "
    "check collate collation column concurrently constraint create cross current_catalog "
    "current_date current_role current_schema current_time current_timestamp current_user default "
    "deferrable desc distinct do else end except false fetch for foreign freeze from full grant "
    "group having ilike in initially inner intersect into is isnull join lateral leading left "
    "like limit localtime localtimestamp natural not notnull null offset on only or order outer "
    "overlaps placing primary references returning right select session_user similar some "
    "symmetric table tablesample then to trailing true union unique user using variadic verbose "
    "when where window with system_user";

std::string lawful_in_postgres(const std::string& name, bool is_table) {
  const bool is_systems = is_table ? name.starts_with("pg_")
                                   : legacy::lists_word("tableoid xmin xmax cmin cmax ctid", name);
  return is_systems ? '_' + name : name;
}

class PostgresDialect final : public Dialect {
 public:
  const Traits& traits() const override {
    static constexpr Traits kTraits = {.name = "PostgreSQL",
                                       .names = {.longest_table = 63,
                                                 .longest_column = 63,
                                                 .reserved_words = kPostgresWords,
                                                 .lawful = lawful_in_postgres},
                                       .unchecked_relation = "is NOT VALID"};
    return kTraits;
  }

  bool looks_at(const Heading& heading) const override {
    constexpr size_t kMostColumns = 1600;
    if (heading.fields.size() > kMostColumns) {
      throw SourceError("PostgreSQL allows " + counted(kMostColumns, "column") +
                        "; convert it to another format");
    }
    return may_pass_a_page(heading);
  }

  // One such row would roll back the whole script.
  void look_at(const Heading& heading, std::span<const Cell> row, int64_t record) const override {
    if (const size_t bytes = least_row_bytes(heading, row); bytes > kMostPostgresRowBytes) {
      throw SourceError(legacy::concat("its row ", record, " takes ", bytes,
                                       " bytes, but PostgreSQL allows ", kMostPostgresRowBytes,
                                       "; convert it to another format"));
    }
  }

  std::string why_no_index(const PlannedTable& table,
                           const std::vector<size_t>& columns) const override {
    constexpr size_t kMostColumns = 32;
    constexpr size_t kMostEntryBytes = 2680;
    size_t bytes = 0;
    for (const size_t column : columns) {
      const ColumnFacts& facts = table.columns[column].facts;
      bytes += facts.longest_bytes + (facts.whole_digits + facts.places) / 2 + 16;
    }
    return columns.size() > kMostColumns || bytes > kMostEntryBytes
               ? "it is too long for PostgreSQL"
               : "";
  }

  std::string why_no_counter(const PlannedTable& table, size_t column) const override {
    const Offenders& nulls = table.columns[column].facts.nulls;
    return nulls.count > 0 ? "it is blank in " + nulls.words() : "";
  }

  std::string type_of(const PlannedColumn& column, bool is_exact) const override {
    constexpr size_t kMostDigits = 1000;
    constexpr const char* kTypes[] = {"text",    "text", "bigint", "numeric",   "double precision",
                                      "boolean", "date", "time",   "timestamp", "bytea"};
    if (is_exact && column.kind == Kind::text && column.length > 0) {
      return legacy::concat("varchar(", column.length, ')');
    }
    if (is_exact && column.kind == Kind::integer && column.integer_bytes < 8) {
      return column.integer_bytes == 2 ? "smallint" : "integer";
    }
    const bool has_precision = is_exact && column.kind == Kind::decimal &&
                               column.whole_digits + column.places <= kMostDigits;
    return kTypes[static_cast<size_t>(column.kind)] + (has_precision ? precision_of(column) : "");
  }

  std::string default_of(const PlannedColumn& column) const override {
    if (!column.default_clock.empty()) {
      return column.default_clock == "date" ? "CURRENT_DATE" : "LOCALTIMESTAMP(0)";
    }
    const std::string literal = literal_of(column.default_value.get(), column.kind, *this);
    return column.kind != Kind::boolean ? literal : literal == "1" ? "true" : "false";
  }

  std::string checksum_of(const PlannedColumn& column) const override {
    return legacy::concat("coalesce(sum(('x' || left(md5(", bytes_in_sql(column),
                          "), 15))::bit(60)::bigint), 0) % ", legacy::DigestSum::kModulus);
  }

 private:
  std::string bytes_in_sql(const PlannedColumn& column) const {
    std::string name = quoted(column.name);
    // Digits past the milliseconds stay, unless they are zeros.
    const auto moment = [&name](const std::string& cast, const std::string& form) {
      return "regexp_replace(to_char(" + name + cast + ", '" + form + ".US'), '000$', '')";
    };
    switch (column.kind) {
      case Kind::integer:
      case Kind::decimal:
        return "trim_scale(" + name + "::numeric)::text";
      case Kind::real:
        return "float8send(" + name + ')';
      case Kind::boolean:
        return name + "::integer::text";
      case Kind::date:
        return "to_char(" + name + "::timestamp, 'YYYY-MM-DD')";
      case Kind::time:
        return moment("::interval", "HH24:MI:SS");
      case Kind::timestamp:
        return moment("", "YYYY-MM-DD HH24:MI:SS");
      case Kind::blob:
        return name;
      default:
        return "convert_to(" + name + ", 'UTF8')";
    }
  }
};

}  // namespace

const Dialect& postgres_dialect() {
  static const PostgresDialect kDialect;
  return kDialect;
}

}  // namespace frontend
