#include "ext/frontends/outputs/mysql/mysql_dialect.h"

#include <algorithm>
#include <cmath>

#include "decoders/base/ascii.h"
#include "decoders/base/md5.h"
#include "ext/frontends/migration/statements.h"
#include "ext/frontends/outputs/mysql/row_limits.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// Those of MySQL 8.4 and MariaDB 10.11.
constexpr std::string_view kMysqlWords =
    "_ascii _binary _latin1 _utf8 _utf8mb3 _utf8mb4 cube manual parallel qualify tablesample "
    "accessible add all alter analyze and as asc asensitive before between bigint binary blob "
    "both by call cascade case change char character check collate column condition constraint "
    "continue convert create cross cume_dist current_date current_role current_time "
    "current_timestamp current_user cursor database databases day_hour day_microsecond day_minute "
    "day_second dec decimal declare default delayed delete delete_domain_id dense_rank desc "
    "describe deterministic distinct distinctrow div do_domain_ids double drop dual each else "
    "elseif empty enclosed escaped except exists exit explain false fetch first_value float "
    "float4 float8 for force foreign from fulltext function generated get grant group grouping "
    "groups having high_priority hour_microsecond hour_minute hour_second if ignore "
    "ignore_domain_ids in index infile inner inout insensitive insert int int1 int2 int3 int4 "
    "int8 integer intersect interval into io_after_gtids io_before_gtids is iterate join "
    "json_table key keys kill lag last_value lateral lead leading leave left like limit linearest "
    "lines load localtime localtimestamp lock long longblob longtext loop low_priority "
    "master_demote_to_replica master_demote_to_slave master_ssl_verify_server_cert match maxvalue "
    "mediumblob mediumint mediumtext middleint minute_microsecond minute_second mod modifies "
    "natural no_write_to_binlog not nth_value ntile null numeric of offset on optimize "
    "optimizer_costs option optionally or order out outer outfile over page_checksum "
    "parse_vcol_expr partition percent_rank portion precision primary procedure purge range rank "
    "read read_write reads real recursive ref_system_id references regexp release rename repeat "
    "replace require resignal restrict return returning revoke right rlike row row_number rows "
    "schema schemas second_microsecond select sensitive separator set show signal smallint "
    "spatial specific sql sql_big_result sql_buffer_result sql_cache sql_calc_found_rows "
    "sql_no_cache sql_small_result sqlexception sqlstate sqlwarning ssl starting "
    "stats_auto_recalc stats_persistent stats_sample_pages stored straight_join system table "
    "terminated then tinyblob tinyint tinytext to trailing trigger true undo union unique unlock "
    "unsigned update usage use using utc_date utc_time utc_timestamp values varbinary varchar "
    "varcharacter varying virtual when where while window with write xor year_month zerofill";

// The clients change line ends, and the servers keep names in three bytes a character.
std::string lawful_in_mysql(const std::string& name, bool is_table) {
  std::string lawful;
  for (std::string_view rest = name; !rest.empty();) {
    const char32_t code = take_character(rest);
    append_character(is_control(code) || code == '\\' || code > 0xFFFF ? U'_' : code, lawful);
  }
  const bool is_systems =
      is_table
          ? lawful.starts_with("#mysql50#") || lawful.starts_with("#sql")
          : legacy::lists_word("db_row_id db_trx_id db_roll_ptr fts_doc_id", lower_ascii(lawful));
  // A name may not end in a space, also once it is cut.
  for (size_t at = 0; at < lawful.size(); ++at) {
    lawful[at] = lawful[at] == ' ' && (at + 1 == lawful.size() || at == (is_table ? 53 : 63))
                     ? '_'
                     : lawful[at];
  }
  return is_systems ? '_' + lawful : lawful;
}

class MysqlDialect final : public Dialect {
 public:
  // The names of a table's foreign keys are its own with a suffix, in 64 characters.
  const Traits& traits() const override {
    static constexpr Traits kTraits = {
        .name = "MySQL",
        .names = {54, 64, true, kMysqlWords, lawful_in_mysql},
        .needs_exact_types = true,
        .unchecked_relation = "is declared, but holds only for new rows"};
    return kTraits;
  }

  std::string why_text(const PlannedColumn& column) const override {
    if (column.facts.infinite.count > 0) {
      return "MySQL has no infinity, which is in " + column.facts.infinite.words();
    }
    return column.kind == Kind::decimal &&
                   (column.facts.places > kMostPlaces ||
                    column.facts.whole_digits + column.facts.places > kMostDigits)
               ? "its numbers have more digits than MySQL's DECIMAL"
               : "";
  }

  void fit(PlannedTable& table, const std::vector<bool>& in_keys, Plan& plan) const override {
    for (PlannedColumn& column : table.columns) {
      column.places = std::min({column.places, kMostPlaces,
                                kMostDigits - std::min(column.facts.whole_digits, kMostDigits)});
      column.whole_digits = std::min(column.whole_digits, kMostDigits - column.places);
    }
    fit_mysql_row(table, in_keys, plan);
  }

  std::string why_no_index(const PlannedTable& table,
                           const std::vector<size_t>& columns) const override {
    return why_no_mysql_index(table, columns);
  }

  std::string why_no_counter(const PlannedTable& table, size_t column) const override {
    const Offenders& nulls = table.columns[column].facts.nulls;
    if (nulls.count > 0) {
      return "it is blank in " + nulls.words();
    }
    return std::any_of(table.columns.begin(), table.columns.end(),
                       [](const PlannedColumn& each) { return each.counts; })
               ? "MySQL allows one in a table"
               : "";
  }

  std::string quoted(std::string_view name) const override { return enclosed(name, '`'); }

  std::string text_literal(std::string_view text) const override {
    std::string literal;
    append_mysql_text(text, literal);
    return literal;
  }

  std::string type_of(const PlannedColumn& column, bool is_exact) const override {
    constexpr const char* kTypes[] = {"LONGTEXT", "LONGTEXT", "BIGINT",  "DECIMAL",     "DOUBLE",
                                      "BOOLEAN",  "DATE",     "TIME(3)", "DATETIME(3)", "LONGBLOB"};
    if (column.kind == Kind::text && column.length > 0) {
      return legacy::concat("VARCHAR(", column.length, ')');
    }
    if (column.kind == Kind::integer && column.integer_bytes < 8) {
      return column.integer_bytes == 2 ? "SMALLINT" : "INT";
    }
    return kTypes[static_cast<size_t>(column.kind)] +
           (is_exact && column.kind == Kind::decimal ? precision_of(column) : "");
  }

  std::string default_of(const PlannedColumn& column) const override {
    if (!column.default_clock.empty()) {
      return column.default_clock == "date" ? "(CURRENT_DATE)" : "CURRENT_TIMESTAMP(3)";
    }
    const Cell value = column.default_value.get();
    if (column.kind != Kind::text || column.length > 0) {
      return literal_of(value, column.kind, *this);
    }
    // Such a default is an expression, whose quotes MySQL stores wrongly.
    std::string hex;
    append_hex(plain_text(value), hex);
    return hex.empty() ? "('')" : "(CONVERT(X'" + hex + "' USING utf8mb4))";
  }

  std::string checksum_of(const PlannedColumn& column) const override {
    return legacy::concat("MOD(COALESCE(SUM(CAST(CONV(LEFT(MD5(", bytes_in_sql(column),
                          "), 15), 16, 10) AS UNSIGNED)), 0), ", legacy::DigestSum::kModulus, ')');
  }

  // MySQL cannot show a double's bytes, but can work out its 53 bits and its exponent.
  std::string bytes_of_real(double number) const override {
    int exponent = 0;
    const double fraction = std::frexp(number, &exponent);
    return number == 0
               ? "0"
               : legacy::concat(static_cast<int64_t>(std::ldexp(fraction, 53)), 'p', exponent - 1);
  }

 private:
  static constexpr size_t kMostDigits = 65;
  static constexpr size_t kMostPlaces = 30;

  std::string bytes_in_sql(const PlannedColumn& column) const {
    const std::string name = quoted(column.name);
    if (column.kind == Kind::real) {
      const std::string nearest = "LEAST(ROUND(LOG2(ABS(" + name + "))), 1023)";
      const std::string exponent =
          "CAST(" + nearest + " - (ABS(" + name + ") < POW(2, " + nearest + ")) AS SIGNED)";
      return legacy::concat("IF(", name, " = 0, '0', CONCAT(CAST(", name, " / POW(2, ", exponent,
                            ") * POW(2, 52) AS SIGNED), 'p', ", exponent, "))");
    }
    if (column.kind == Kind::decimal) {
      return legacy::concat("IF(LOCATE('.', ", name,
                            "), TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM ", name, ")), ", name,
                            ')');
    }
    return column.kind == Kind::blob ? name : "CAST(" + name + " AS CHAR CHARACTER SET utf8mb4)";
  }
};

}  // namespace

// The clients would turn a raw CR LF into LF.
void append_mysql_text(std::string_view text, std::string& out) {
  constexpr std::string_view kEscaped("\\'\n\r\0\x1A", 6);
  out += '\'';
  size_t start = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if (const char c = text[at]; (c <= '\'' || c == '\\') && legacy::is_one_of(c, kEscaped)) {
      out.append(text.substr(start, at - start))
          .append(1, c == '\'' ? c : '\\')
          .append(1, "\\'nr0Z"[kEscaped.find(c)]);
      start = at + 1;
    }
  }
  out.append(text.substr(start)) += '\'';
}

const Dialect& mysql_dialect() {
  static const MysqlDialect kDialect;
  return kDialect;
}

}  // namespace frontend
