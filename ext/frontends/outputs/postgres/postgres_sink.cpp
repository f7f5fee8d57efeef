#include "ext/frontends/outputs/postgres/postgres_sink.h"

#include "ext/frontends/migration/planned_sink.h"
#include "ext/frontends/outputs/postgres/copy_text.h"
#include "ext/frontends/outputs/postgres/postgres_dialect.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// Sets two of psql's variables to the statements that drop and restore some foreign keys. One that
// the new rows break comes back as NOT VALID, with a warning.
constexpr std::string_view kSaveRelations = R"(
SELECT coalesce(string_agg(format('ALTER TABLE %s DROP CONSTRAINT %I;', conrelid::regclass, conname), ' '), '') AS drop_relations,
  coalesce(string_agg(format('DO %L;', format(
    'BEGIN %s; EXCEPTION WHEN foreign_key_violation THEN %1$s NOT VALID; RAISE WARNING ''%%, so that is now NOT VALID'', SQLERRM; END',
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)))), ' '), '') AS restore_relations
FROM pg_constraint, )";

// Rows are loaded first, and then the keys are built.
class PostgresSink final : public PlannedSink {
 public:
  explicit PostgresSink(const Target& target)
      : PlannedSink(*target.plan, postgres_dialect()), out_(target.path) {
    std::string& out = out_.pending =
        "\\set ON_ERROR_STOP on\nSET client_encoding = 'UTF8';\nBEGIN;\n";
    const Wishes& wishes = plan_.wishes;
    if (!wishes.is_plain()) {
      out +=
          "SET LOCAL standard_conforming_strings = on;\nSET LOCAL client_min_messages = warning;\n";
    }
    if (!wishes.schema.empty()) {
      out += legacy::concat(
          "SELECT to_regnamespace(", dialect_.text_literal(dialect_.quoted(wishes.schema)),
          ") IS NULL AS is_new \\gset\n\\if :is_new\nCREATE SCHEMA ",
          dialect_.quoted(wishes.schema),
          ";\n\\endif\nSET LOCAL search_path = ", dialect_.quoted(wishes.schema), ";\n");
    } else if (wishes.if_exists != Wishes::IfExists::fail) {
      // A table of that name in a later schema of the path is another table.
      out += "SELECT set_config('search_path', quote_ident(current_schema()), true) \\gset\n";
    }
    if (wishes.if_exists != Wishes::IfExists::fail && !plan_.tables.empty()) {
      make_way();
    }
  }

  void add(std::span<const Cell> row, uint64_t /*number*/) override {
    if (!append_copy_row(row, table().columns, out_.pending)) {
      fail_as_changed();
    }
    if (check_) {
      check_->add_typed(row);
    }
    out_.drain();
  }

  void finish(Notes& notes) override {
    warn_of_locks(notes);
    for (const PlannedTable& each : plan_.tables) {
      add_if_new(each, keys_of(each) + comments_of(each));
    }
    for (const PlannedTable& each : plan_.tables) {
      add_if_new(each, relations_of(each));
    }
    if (plan_.wishes.if_exists != Wishes::IfExists::fail) {
      out_.pending += "\n:restore_relations\n";
    }
    for (const PlannedTable& each : plan_.tables) {
      if (plan_.wishes.verify) {
        out_.pending +=
            "\nDO " +
            dialect_.text_literal(
                "#variable_conflict use_column\nDECLARE verdict text := (" + each.check +
                ");\nBEGIN IF verdict IS NOT NULL THEN RAISE EXCEPTION '%', verdict; END IF; END") +
            ";\n";
        out_.drain();
      }
    }
    if (refills()) {
      reset_counters();
    }
    out_.pending += "\nCOMMIT;\n";
    out_.close();
  }

 private:
  bool refills() const { return plan_.wishes.if_exists == Wishes::IfExists::refill; }
  std::string name_of(const PlannedTable& each) const { return dialect_.quoted(each.name); }
  std::string variable_of(const PlannedTable& each) const {
    return legacy::concat("is_new_", &each - plan_.tables.data());
  }

  // The foreign keys between two tables that are replaced go with them.
  void make_way() {
    std::vector<std::string> names;
    std::vector<std::string> numbers;
    for (const PlannedTable& each : plan_.tables) {
      names.push_back(name_of(each));
      numbers.push_back("to_regclass(" + dialect_.text_literal(names.back()) + ')');
    }
    out_.pending += legacy::concat(
        kSaveRelations, "array_remove(ARRAY[\n  ", joined(numbers, ",\n  "),
        "]::oid[], NULL) AS chosen\nWHERE contype = 'f' AND conparentid = 0 AND ((conrelid = "
        "ANY(chosen)) ",
        refills() ? "OR" : "<>", " (confrelid = ANY(chosen))) \\gset\n:drop_relations\n",
        refills() ? "" : "DROP TABLE IF EXISTS " + joined(names) + ";\n");
  }

  void begin_table() override {
    const std::string name = name_of(table());
    std::vector<std::string> columns;
    for (const PlannedColumn& column : table().columns) {
      columns.push_back(sql_.definition_of(column));
    }
    const std::string creation =
        "CREATE TABLE " + name + " (\n  " + joined(columns, ",\n  ") + "\n);\n";
    out_.pending +=
        !refills()
            ? '\n' + creation + "COPY " + name
            : legacy::concat("\nSELECT to_regclass(", dialect_.text_literal(name), ") IS NULL AS ",
                             variable_of(table()), " \\gset\n\\if :", variable_of(table()), '\n',
                             creation, "\\else\nTRUNCATE ONLY ", name, ";\n\\endif\nCOPY ", name,
                             ' ', sql_.list_of_all(table()));
    out_.pending += " FROM stdin;\n";
  }

  void end_table(Notes& /*notes*/) override { out_.pending += "\\.\n"; }

  void add_if_new(const PlannedTable& each, const std::string& statements) {
    if (!statements.empty()) {
      out_.pending += refills() ? "\n\\if :" + variable_of(each) + '\n' + statements + "\\endif\n"
                                : '\n' + statements;
      out_.drain();
    }
  }

  // PostgreSQL names them, so that no two clash.
  std::string keys_of(const PlannedTable& each) const {
    const std::string altering = "ALTER TABLE " + name_of(each);
    std::string statements;
    for (const PlannedKey& key : each.keys) {
      statements += key.role != Key::Role::index
                        ? legacy::concat(altering, " ADD ", sql_.clause_of(each, key), ";\n")
                        : legacy::concat("CREATE INDEX ON ", name_of(each), ' ',
                                         sql_.list_of(each, key.columns, key.descending), ";\n");
    }
    for (const PlannedColumn& column : each.columns) {
      if (const std::string name = dialect_.quoted(column.name); column.counts) {
        statements += legacy::concat(altering, " ALTER ", name, " SET NOT NULL, ALTER ", name,
                                     " ADD GENERATED BY DEFAULT AS IDENTITY (START WITH ",
                                     column.next_value.value_or(1), ");\n");
      }
    }
    return statements;
  }

  std::string comments_of(const PlannedTable& each) const {
    const auto comment = [this](const std::string& subject, const std::string& text) {
      return text.empty() ? ""
                          : legacy::concat("COMMENT ON ", subject, " IS ",
                                           dialect_.text_literal(text), ";\n");
    };
    std::string statements = comment("TABLE " + name_of(each), each.comment);
    for (const PlannedColumn& column : each.columns) {
      statements +=
          comment("COLUMN " + name_of(each) + '.' + dialect_.quoted(column.name), column.comment);
    }
    return statements;
  }

  std::string relations_of(const PlannedTable& each) const {
    std::string statements;
    for (const PlannedRelation& relation : each.relations) {
      statements +=
          legacy::concat("ALTER TABLE ", name_of(each), " ADD ", sql_.clause_of(each, relation),
                         relation.is_valid ? ";\n" : " NOT VALID;\n");
    }
    return statements;
  }

  // Last, since no rollback undoes it.
  void reset_counters() {
    for (const PlannedTable& each : plan_.tables) {
      for (const PlannedColumn& column : each.columns) {
        if (column.next_value) {
          out_.pending += legacy::concat(
              "\nSELECT setval(pg_get_serial_sequence(", dialect_.text_literal(name_of(each)), ", ",
              dialect_.text_literal(column.name), "), ", *column.next_value, ", false) \\gset");
        }
      }
    }
  }

  // A new table takes up to five locks. A server has so many for each of its 100 connections.
  void warn_of_locks(Notes& notes) const {
    constexpr uint64_t kUsualSetting = 64;
    uint64_t locks = 0;
    for (const PlannedTable& each : plan_.tables) {
      locks += (5 + 2 * (each.keys.size() + each.relations.size())) *
               (plan_.wishes.if_exists == Wishes::IfExists::fail ? 1 : 2);
    }
    if (const uint64_t needed = locks / 100 + 1; needed > kUsualSetting) {
      notes.warn("", "the script makes " + counted(plan_.tables.size(), "table") +
                         " in one transaction, which may take more locks than PostgreSQL has; if "
                         "it says \"out of shared memory\", set max_locks_per_transaction to " +
                         std::to_string(needed));
    }
  }

  Output out_;
};

}  // namespace

std::unique_ptr<Sink> postgres_sink(const Target& target) {
  return std::make_unique<PostgresSink>(target);
}

}  // namespace frontend
