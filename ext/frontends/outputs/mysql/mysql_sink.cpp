#include "ext/frontends/outputs/mysql/mysql_sink.h"

#include <algorithm>

#include "ext/frontends/migration/planned_sink.h"
#include "ext/frontends/outputs/mysql/mysql_dialect.h"
#include "ext/frontends/structure/canonical.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// CREATE TABLE commits, so all tables are made first, with their keys. The rows then come in one
// transaction. Relations are not checked meanwhile, since the plan has done that.
class MysqlSink final : public PlannedSink {
 public:
  explicit MysqlSink(const Target& target)
      : PlannedSink(*target.plan, mysql_dialect()), out_(target.path) {
    out_.pending =
        "SET NAMES utf8mb4;\nSET sql_mode = "
        "'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION';\n"
        "SET foreign_key_checks = 0;\n";
    if (plan_.wishes.if_exists == Wishes::IfExists::replace) {
      drop_tables();
    }
    for (const PlannedTable& each : plan_.tables) {
      out_.pending += creation_of(each);
      out_.drain();
    }
    out_.pending += "\nSTART TRANSACTION;\n";
  }

  void add(std::span<const Cell> row, uint64_t /*number*/) override {
    constexpr uint64_t kStatementBytes = 1 << 19;
    std::string& out = out_.pending;
    if (statement_start_) {
      out += ",\n(";
    } else {
      statement_start_ = out_.size();
      (out += insertion_) += '(';
    }
    for (size_t place = 0; place < row.size(); ++place) {
      append_value(row[place], table().columns[place].kind, out);
      out += place + 1 < row.size() ? ',' : ')';
    }
    if (out_.size() - statement_start_.value_or(0) >= kStatementBytes) {
      end_statement();
    }
    if (check_) {
      check_->add_typed(row);
    }
    out_.drain();
  }

  void finish(Notes& notes) override {
    constexpr uint64_t kUsualPacket = 16 << 20;
    for (const PlannedTable& each : plan_.tables) {
      if (plan_.wishes.verify) {
        fail_unless_null(each.check);
        out_.drain();
      }
    }
    out_.pending += "\nCOMMIT;\n";
    for (const PlannedTable& each : plan_.tables) {
      const auto counter =
          std::find_if(each.columns.begin(), each.columns.end(),
                       [](const PlannedColumn& column) { return column.next_value.has_value(); });
      if (refills() && counter != each.columns.end()) {
        out_.pending +=
            legacy::concat("ALTER TABLE ", dialect_.quoted(each.name),
                           " AUTO_INCREMENT = ", counter->next_value.value_or(1), ";\n");
      }
    }
    out_.pending += "SET foreign_key_checks = 1;\n";
    out_.close();
    if (longest_statement_ >= kUsualPacket) {
      notes.warn("", legacy::concat("a row is very large; set max_allowed_packet to ",
                                    (longest_statement_ >> 20) + 2,
                                    "M, for the server and for the client"));
    }
  }

 private:
  bool refills() const { return plan_.wishes.if_exists == Wishes::IfExists::refill; }

  // A script can fail at will only by a statement that is wrong. This one's error shows the value.
  void fail_unless_null(const std::string& query) {
    out_.pending +=
        "\nSET @verdict = (" + query + ");\nSET sql_mode = COALESCE(@verdict, @@sql_mode);\n";
  }

  // As information_schema has it.
  std::string catalogued_type_of(const PlannedColumn& column) const {
    const std::string type =
        column.kind == Kind::boolean ? "tinyint" : dialect_.type_of(column, true);
    return column.kind == Kind::decimal ? type : type.substr(0, type.find('('));
  }

  // Another table's foreign key stays, so the key that it refers to must come back as it was.
  void drop_tables() {
    const auto folded = [this](const std::string& text) {
      return "LOWER(" + dialect_.text_literal(text) + ')';
    };
    std::vector<std::string> names;
    std::vector<std::string> chosen;
    std::vector<std::string> key_parts = {"''"};
    for (const PlannedTable& each : plan_.tables) {
      names.push_back(dialect_.quoted(each.name));
      chosen.push_back(folded(each.name));
      for (const PlannedKey& key : each.keys) {
        for (size_t place = 0; place < key.columns.size() && key.role != Key::Role::index;
             ++place) {
          const PlannedColumn& column = each.columns[key.columns[place]];
          key_parts.push_back(folded(legacy::concat(each.name, '/', column.name, '/', place + 1,
                                                    '/', catalogued_type_of(column))));
        }
      }
    }
    const auto is_among = [](const std::string& text, const std::vector<std::string>& all) {
      return "(LOWER(CONVERT(" + text + " USING utf8mb4)) COLLATE utf8mb4_bin IN (" + joined(all) +
             "))";
    };
    fail_unless_null(legacy::concat(
        "SELECT CONCAT(k.table_name, ' refers to a key of ', c.table_name, ' that would change; "
        "choose both or refill')\n"
        "FROM information_schema.key_column_usage k JOIN information_schema.columns c\n"
        "  ON c.table_name = k.referenced_table_name AND c.column_name = k.referenced_column_name\n"
        "WHERE k.referenced_table_schema = DATABASE() AND c.table_schema = DATABASE() AND ",
        is_among("c.table_name", chosen), "\n  AND NOT (k.table_schema = DATABASE() AND ",
        is_among("k.table_name", chosen), ")\n  AND NOT ",
        is_among("CONCAT_WS('/', c.table_name, c.column_name, k.ordinal_position, IF(c.data_type = "
                 "'decimal', c.column_type, c.data_type))",
                 key_parts),
        "\nLIMIT 1"));
    out_.pending += "DROP TABLE IF EXISTS " + joined(names) + ";\n";
  }

  // The servers keep comments in three bytes a character, and limit them.
  std::string comment_clause(std::string_view text, size_t most) const {
    std::string kept;
    for (size_t count = 0; !text.empty() && count < most; ++count) {
      const char32_t code = take_character(text);
      append_character(code > 0xFFFF ? U'?' : code, kept);
    }
    return kept.empty() ? "" : " COMMENT " + dialect_.text_literal(kept);
  }

  // Text is compared byte for byte, trailing spaces included, as the plan has tried the keys.
  std::string creation_of(const PlannedTable& each) const {
    std::vector<std::string> lines;
    std::vector<PlannedKey> keys = each.keys;
    std::string counter;
    for (size_t place = 0; place < each.columns.size(); ++place) {
      const PlannedColumn& column = each.columns[place];
      lines.push_back(sql_.definition_of(column) + (column.counts ? " AUTO_INCREMENT" : "") +
                      comment_clause(column.comment, 1024));
      if (column.counts) {
        counter = legacy::concat(" AUTO_INCREMENT=", column.next_value.value_or(1));
        if (std::none_of(keys.begin(), keys.end(),
                         [place](const PlannedKey& key) { return key.columns[0] == place; })) {
          keys.push_back({.columns = {place}});
        }
      }
    }
    for (const PlannedKey& key : keys) {
      lines.push_back(
          key.role != Key::Role::index
              ? sql_.clause_of(each, key)
              : "KEY " + sql_.list_of(each, key.columns, key.descending && !each.is_oversized));
    }
    for (const PlannedRelation& relation : each.relations) {
      lines.push_back(sql_.clause_of(each, relation));
    }
    return legacy::concat("\nCREATE TABLE ", refills() ? "IF NOT EXISTS " : "",
                          dialect_.quoted(each.name), " (\n  ", joined(lines, ",\n  "),
                          "\n) ENGINE=", each.is_oversized ? "MyISAM" : "InnoDB",
                          " ROW_FORMAT=DYNAMIC", counter,
                          " CHARACTER SET utf8mb4 /*!80017 COLLATE utf8mb4_0900_bin */ /*M!100202 "
                          "COLLATE utf8mb4_nopad_bin */",
                          comment_clause(each.comment, 2048), ";\n");
  }

  void begin_table() override {
    const std::string name = dialect_.quoted(table().name);
    insertion_ = "INSERT INTO " + name + ' ' + sql_.list_of_all(table()) + " VALUES\n";
    out_.pending += refills() ? "\nDELETE FROM " + name + ";\n" : "\n";
  }

  void end_table(Notes& /*notes*/) override { end_statement(); }

  void end_statement() {
    if (statement_start_) {
      out_.pending += ";\n";
      longest_statement_ = std::max(longest_statement_, out_.size() - *statement_start_);
      statement_start_.reset();
    }
  }

  // A number with an exponent is a double, and one without a decimal.
  void append_value(const Cell& cell, Kind kind, std::string& out) {
    if (cell.type == Cell::Type::null) {
      out += "NULL";
    } else if (kind == Kind::blob) {
      append_hex(cell.type == Cell::Type::blob ? std::string(cell.bytes) : plain_text(cell),
                 out += "X'");
      out += '\'';
    } else if (kind == Kind::real && cell.type != Cell::Type::text &&
               cell.type != Cell::Type::blob) {
      const size_t start = out.size();
      append_plain(cell, out);
      out += out.find('e', start) == std::string::npos ? "e0" : "";
    } else if (legacy::is_numeric(kind) || kind == Kind::boolean) {
      const std::optional<std::string_view> digits = fewest_digits(cell, scratch_);
      if (!digits) {
        fail_as_changed();
      }
      out += *digits;
    } else if (cell.type == Cell::Type::blob) {
      fail_as_changed();
    } else {
      append_mysql_text(cell.type == Cell::Type::text
                            ? cell.bytes
                            : std::string_view(scratch_ = plain_text(cell)),
                        out);
    }
  }

  Output out_;
  std::string insertion_;
  std::optional<uint64_t> statement_start_;
  uint64_t longest_statement_ = 0;
  std::string scratch_;
};

}  // namespace

std::unique_ptr<Sink> mysql_sink(const Target& target) {
  return std::make_unique<MysqlSink>(target);
}

}  // namespace frontend
