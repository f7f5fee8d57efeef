#include "ext/frontends/migration/constraints.h"

#include <algorithm>

#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

using Sort = Finding::Sort;
using Columns = std::vector<size_t>;

Columns without_repeats(const Columns& columns) {
  Columns distinct;
  for (const size_t column : columns) {
    if (std::count(distinct.begin(), distinct.end(), column) == 0) {
      distinct.push_back(column);
    }
  }
  return distinct;
}

// Null if the table has no primary or unique key of just those columns, in any order.
const PlannedKey* unique_key_of(const PlannedTable& table, const Columns& columns) {
  const auto found = std::find_if(table.keys.begin(), table.keys.end(), [&](const PlannedKey& key) {
    return key.role != Key::Role::index &&
           std::is_permutation(key.columns.begin(), key.columns.end(), columns.begin(),
                               columns.end());
  });
  return found != table.keys.end() ? &*found : nullptr;
}

bool starts_an_index(const PlannedTable& table, const Columns& columns) {
  return std::any_of(table.keys.begin(), table.keys.end(), [&](const PlannedKey& key) {
    return key.columns.size() >= columns.size() &&
           std::equal(columns.begin(), columns.end(), key.columns.begin());
  });
}

class Constraints {
 public:
  Constraints(const Database& database, const Application& application, const Dialect& dialect,
              Plan& plan)
      : database_(database), application_(application), dialect_(dialect), plan_(plan) {}

  void plan_columns(PlannedTable& table) const {
    std::vector<std::string> nullable;
    for (size_t place = 0; const DeclaredField& declared : table.source->fields) {
      PlannedColumn& column = table.columns[place++];
      column.not_null = declared.not_null && column.facts.nulls.count == 0;
      if (declared.not_null && !column.not_null) {
        nullable.push_back(declared.name + " (blank in " + column.facts.nulls.words() + ')');
      }
      column.comment = declared.comment.empty() ? declared.caption : declared.comment;
    }
    if (!nullable.empty()) {
      plan_.note(Sort::weakened, table, "NOT NULL is left off " + joined(nullable));
    }
    table.comment = table.source->comment;
  }

  void plan_keys(PlannedTable& table) const {
    for (const Key::Role role : {Key::Role::primary, Key::Role::unique, Key::Role::index}) {
      for (const Key& key : table.source->keys) {
        if (key.role == role) {
          plan_key(table, key);
        }
      }
    }
  }

  void plan_counters(PlannedTable& table) const {
    for (size_t place = 0; place < table.source->fields.size(); ++place) {
      PlannedColumn& column = table.columns[place];
      const DeclaredField& declared = table.source->fields[place];
      if (!declared.next_value) {
        continue;
      }
      const std::string subject = "the counter of " + declared.name;
      const std::string obstacle = !column.next_value ? "its values are not all integers"
                                                      : dialect_.why_no_counter(table, place);
      if (!obstacle.empty()) {
        plan_.note(Sort::left_out, table,
                   legacy::concat(subject, ", which stands at ", *declared.next_value,
                                  ", is not carried over: ", obstacle));
        continue;
      }
      column.counts = true;
      column.default_value = {};
      if (column.next_value != declared.next_value) {
        plan_.note(
            Sort::weakened, table,
            legacy::concat(subject, " stands at ", *declared.next_value,
                           ", which is taken, so it goes on from ", column.next_value.value_or(0)));
      }
    }
  }

  void plan_relation(PlannedTable& table, const Relation& relation) const {
    const std::string subject = "the relation " + application_.words_for(*table.source, relation);
    PlannedTable* const parent = planned_parent(application_, relation, plan_);
    if (const std::string obstacle = why_no_relation(table, relation, parent); !obstacle.empty()) {
      const bool is_indexed =
          !relation.columns.empty() && add_index(table, without_repeats(relation.columns));
      plan_.note(
          is_indexed ? Sort::weakened : Sort::left_out, table,
          legacy::concat(subject,
                         is_indexed ? " is only an index: " : " is not carried over: ", obstacle));
      return;
    }
    PlannedRelation planned{
        .parent = static_cast<size_t>(parent - plan_.tables.data()),
        .parent_columns = unique_key_of(*parent, relation.parent_columns)->columns,
        .on_update = relation.on_update,
        .on_delete = relation.on_delete};
    for (const size_t column : planned.parent_columns) {
      const auto place =
          std::find(relation.parent_columns.begin(), relation.parent_columns.end(), column);
      planned.columns.push_back(
          relation.columns[static_cast<size_t>(place - relation.parent_columns.begin())]);
    }
    if (std::any_of(table.relations.begin(), table.relations.end(),
                    [&](const PlannedRelation& each) {
                      return each.parent == planned.parent && each.columns == planned.columns &&
                             each.parent_columns == planned.parent_columns;
                    })) {
      return;
    }
    const RelationTrial trial = try_relation(database_, columns_for_trial(table, planned.columns),
                                             columns_for_trial(*parent, planned.parent_columns));
    planned.is_valid = trial.orphans.count == 0;
    if (!planned.is_valid) {
      plan_.note(
          Sort::weakened, table,
          legacy::concat(subject, ' ', dialect_.traits().unchecked_relation, ": ", trial.words()));
    }
    if (!relation.is_enforced && !relation.is_given) {
      plan_.note(Sort::remark, table,
                 subject + " is now enforced, which the old database did not do");
    }
    add_index(table, planned.columns);
    table.relations.push_back(std::move(planned));
  }

  void list_code(const std::string& name, const std::vector<Code>& all,
                 const PlannedTable* table) const {
    for (const Code& code : all) {
      const auto place = table != nullptr && code.kind == "default"
                             ? table->source->column_named(code.column)
                             : std::nullopt;
      if (!place || (table->columns[*place].default_value.is_null() &&
                     table->columns[*place].default_clock.empty())) {
        plan_.findings.push_back({Sort::left_out, name,
                                  code.title() + (code.kind == "procedure" ? " are" : " is") +
                                      " not carried over" +
                                      (code.message.empty() ? "" : " (" + code.message + ')'),
                                  code.source});
      }
    }
  }

 private:
  static KeyColumns columns_for_trial(const PlannedTable& table, const Columns& columns) {
    KeyColumns key(*table.source, columns);
    std::transform(columns.begin(), columns.end(), key.kinds.begin(),
                   [&](size_t column) { return table.columns[column].kind; });
    return key;
  }

  // False if the database cannot have one.
  bool add_index(PlannedTable& table, const Columns& columns) const {
    if (!starts_an_index(table, columns) && dialect_.why_no_index(table, columns).empty()) {
      table.keys.push_back({.columns = columns});
    }
    return starts_an_index(table, columns);
  }

  void plan_key(PlannedTable& table, const Key& key) const {
    const Columns columns = without_repeats(key.columns);
    const std::string subject = legacy::concat(
        "the ", name_of(key.role), key.role == Key::Role::index ? "" : " key",
        key.name.empty() ? "" : ' ' + key.name, " (",
        columns.empty() ? key.expression : joined(table.source->names_of(columns)), ')');
    if (key.role != Key::Role::primary && unique_key_of(table, columns) != nullptr &&
        (key.role == Key::Role::unique || starts_an_index(table, columns))) {
      return;
    }
    const std::string obstacle =
        columns.empty() ? "it does not amount to columns" : dialect_.why_no_index(table, columns);
    if (!obstacle.empty()) {
      plan_.note(Sort::left_out, table, subject + " is not carried over: " + obstacle);
      return;
    }
    const Key::Role role =
        key.role == Key::Role::index ? key.role : tried_role(table, key, columns, subject);
    if (key.ignores_case && role != Key::Role::index) {
      plan_.note(Sort::remark, table, subject + " ignored letter case, and now does not");
    }
    if (role != Key::Role::index ||
        std::none_of(table.keys.begin(), table.keys.end(),
                     [&](const PlannedKey& each) { return each.columns == columns; })) {
      table.keys.push_back({role, columns, key.descending && role == Key::Role::index});
    }
  }

  Key::Role tried_role(PlannedTable& table, const Key& key, const Columns& columns,
                       const std::string& subject) const {
    if (key.is_partial) {
      plan_.note(Sort::weakened, table,
                 subject + " is only an index: it holds just for " + key.filter);
      return Key::Role::index;
    }
    const KeyTrial trial = try_key(database_, columns_for_trial(table, columns));
    if (trial.repeated.count > 0) {
      plan_.note(Sort::weakened, table,
                 subject + " is only an index: it repeats in " + trial.repeated.words());
      return Key::Role::index;
    }
    if (key.role == Key::Role::primary && trial.with_null.count > 0) {
      plan_.note(Sort::weakened, table,
                 subject + " is only unique: it is blank in " + trial.with_null.words());
      return Key::Role::unique;
    }
    if (key.role == Key::Role::unique ||
        (!table.keys.empty() && table.keys[0].role == Key::Role::primary)) {
      return Key::Role::unique;
    }
    for (const size_t column : columns) {
      table.columns[column].not_null = true;
    }
    return Key::Role::primary;
  }

  // Gives the parent the unique key that a relation needs, where the files declare none.
  std::string why_no_relation(const PlannedTable& table, const Relation& relation,
                              PlannedTable* parent) const {
    if (parent == nullptr) {
      return relation.parent && !application_.tables[*relation.parent].is_chosen
                 ? "that table is not chosen"
                 : "that table is missing";
    }
    if (!relation.is_whole() || without_repeats(relation.columns) != relation.columns ||
        without_repeats(relation.parent_columns) != relation.parent_columns ||
        (parent == &table && relation.columns == relation.parent_columns)) {
      return "a key of it is missing, or does not amount to columns";
    }
    for (size_t place = 0; place < relation.columns.size(); ++place) {
      if (table.columns[relation.columns[place]].kind !=
          parent->columns[relation.parent_columns[place]].kind) {
        return "the types of its two ends differ";
      }
    }
    if (table.is_oversized || parent->is_oversized) {
      return "the engine of so wide a table has no relations";
    }
    if (unique_key_of(*parent, relation.parent_columns) == nullptr && relation.is_given) {
      plan_key(*parent, {.role = Key::Role::unique, .columns = relation.parent_columns});
    }
    if (unique_key_of(*parent, relation.parent_columns) == nullptr) {
      return "those columns are no unique key of " + parent->heading.name;
    }
    return starts_an_index(table, relation.columns)
               ? ""
               : dialect_.why_no_index(table, relation.columns);
  }

  const Database& database_;
  const Application& application_;
  const Dialect& dialect_;
  Plan& plan_;
};

}  // namespace

PlannedTable* planned_parent(const Application& application, const Relation& relation, Plan& plan) {
  const auto found =
      std::find_if(plan.tables.begin(), plan.tables.end(), [&](const PlannedTable& table) {
        return relation.parent && table.source == &application.tables[*relation.parent];
      });
  return found != plan.tables.end() ? &*found : nullptr;
}

void plan_constraints(const Database& database, const Application& application,
                      const Dialect& dialect, Plan& plan) {
  const Constraints constraints(database, application, dialect, plan);
  for (PlannedTable& table : plan.tables) {
    constraints.plan_columns(table);
    constraints.plan_keys(table);
    constraints.plan_counters(table);
  }
  for (PlannedTable& table : plan.tables) {
    for (const Relation& relation : table.source->relations) {
      constraints.plan_relation(table, relation);
    }
    constraints.list_code(table.heading.name, table.source->code, &table);
  }
  constraints.list_code("", application.code, nullptr);
}

}  // namespace frontend
