#include "ext/frontends/migration/planner.h"

#include <algorithm>
#include <utility>

#include "ext/frontends/migration/column_types.h"
#include "ext/frontends/migration/constraints.h"
#include "ext/frontends/rows/surveys.h"
#include "ext/frontends/structure/canonical.h"

namespace frontend {
namespace {

bool suits(const Cell& value, Kind kind) {
  std::string scratch;
  const std::optional<std::string_view> digits = fewest_digits(value, scratch);
  switch (kind) {
    case Kind::text:
      return value.type == Cell::Type::text && value.bytes.find('\0') == std::string_view::npos;
    case Kind::integer:
      return digits && digits->size() <= 18 && digits->find('.') == std::string_view::npos;
    case Kind::decimal:
      return digits.has_value();
    case Kind::real:
      return digits && value.type != Cell::Type::text;
    case Kind::boolean:
      return digits == "0" || digits == "1";
    default:
      return value.type == Cell::Type::text && legacy::moment_in(value.bytes, kind);
  }
}

// The type must hold the default too.
void take_declared(PlannedColumn& column, const DeclaredField& declared, bool with_default) {
  if (declared.next_value && column.kind == Kind::integer && column.facts.highest < INT64_MAX) {
    column.next_value = std::max(*declared.next_value, column.facts.highest + 1);
  }
  if (with_default && suits(declared.default_value.get(), column.kind)) {
    column.default_value = declared.default_value;
    column.facts.add(column.default_value.get(), 0, column.kind, false);
  }
  if (with_default && (column.kind == Kind::date || column.kind == Kind::timestamp)) {
    column.default_clock = declared.default_clock;
  }
}

PlannedTable survey(const Database& database, const AppTable& source, const Dialect& dialect,
                    const Wishes& wishes) {
  PlannedTable table{&source, source.heading
                                  ? with_misfits(database, source.schema, *source.heading)
                                  : heading_of_table(database, source.schema, source.name, true)};
  for (const Field& field : table.heading.fields) {
    table.columns.push_back({.kind = stored_kind(field)});
  }
  const bool gathers = needs_columns(dialect, wishes);
  if (const bool looks = dialect.looks_at(table.heading); looks || gathers) {
    for (Query query(database, select_all(source.schema, table.heading, true)); query.step();) {
      const int64_t record = query.row()[0].integer;
      const std::span<const Cell> row = query.row().subspan(1);
      if (looks) {
        dialect.look_at(table.heading, row, record);
      }
      for (size_t place = 0; place < row.size() && gathers; ++place) {
        PlannedColumn& column = table.columns[place];
        column.facts.add(row[place], record, column.kind, dialect.traits().rounds_decimals);
      }
    }
  }
  if (source.fields.size() > table.columns.size()) {
    throw SourceError("it changed while it was being read; run the command again");
  }
  for (size_t place = 0; place < source.fields.size(); ++place) {
    take_declared(table.columns[place], source.fields[place], wishes.structure);
  }
  return table;
}

void name_all(const std::vector<std::string>& all_names, const Dialect& dialect, Plan& plan) {
  const Dialect::Traits& traits = dialect.traits();
  const auto tell = [&](const PlannedTable& table, const std::string& wanted,
                        const std::string& name) {
    if (std::string words = renaming_words(wanted, name, traits.name, plan.wishes.lower);
        !words.empty()) {
      plan.note(Finding::Sort::renamed, table, std::move(words));
    }
  };
  const auto table_names = settle_table_names(all_names, traits.names, plan.wishes.lower);
  for (PlannedTable& table : plan.tables) {
    tell(table, table.heading.name, table.name = table_names.at(table.heading.name));
    const std::vector<std::string> wanted = names_in(table.heading);
    const std::vector<std::string> names =
        settle_names(wanted, false, traits.names, plan.wishes.lower);
    for (size_t place = 0; place < names.size(); ++place) {
      tell(table, wanted[place], table.columns[place].name = names[place]);
    }
  }
}

// A column may be in several relations, so this goes on until nothing changes.
void match_related_types(const Application& application, Plan& plan) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (PlannedTable& table : plan.tables) {
      for (const Relation& relation : table.source->relations) {
        PlannedTable* parent =
            relation.is_whole() ? planned_parent(application, relation, plan) : nullptr;
        for (size_t place = 0; parent != nullptr && place < relation.columns.size(); ++place) {
          has_changed = match_types(table.columns[relation.columns[place]],
                                    parent->columns[relation.parent_columns[place]]) ||
                        has_changed;
        }
      }
    }
  }
}

bool is_related(const AppTable& table, const Application& application) {
  const auto leads_here = [&](const Relation& relation) {
    return relation.parent && &application.tables[*relation.parent] == &table;
  };
  return !table.relations.empty() ||
         std::any_of(
             application.tables.begin(), application.tables.end(), [&](const AppTable& child) {
               return std::any_of(child.relations.begin(), child.relations.end(), leads_here);
             });
}

std::vector<bool> columns_in_keys(const PlannedTable& table, const Application& application) {
  std::vector<bool> in_keys(table.columns.size());
  const auto mark = [&in_keys](const std::vector<size_t>& columns) {
    std::for_each(columns.begin(), columns.end(), [&](size_t column) { in_keys[column] = true; });
  };
  for (const Key& key : table.source->keys) {
    mark(key.columns);
  }
  for (const AppTable& child : application.tables) {
    for (const Relation& relation : child.relations) {
      if (&child == table.source) {
        mark(relation.columns);
      }
      if (relation.parent && &application.tables[*relation.parent] == table.source) {
        mark(relation.parent_columns);
      }
    }
  }
  return in_keys;
}

}  // namespace

// Refilling resets the counters.
bool needs_structure(const Wishes& wishes) {
  return wishes.structure || wishes.if_exists == Wishes::IfExists::refill;
}

bool needs_columns(const Dialect& dialect, const Wishes& wishes) {
  return needs_structure(wishes) || dialect.traits().needs_exact_types;
}

Plan make_plan(const Database& database, const Application& application,
               const std::vector<std::string>& all_names, const Dialect& dialect,
               const Wishes& wishes,
               const std::function<void(const AppTable&, const SourceError&)>& refuse) {
  Plan plan{wishes, wishes.structure || dialect.traits().needs_exact_types};
  // A table that is replaced must get the types that its relations gave it before.
  const bool minds_others = wishes.structure && wishes.if_exists == Wishes::IfExists::replace;
  for (const AppTable& source : application.tables) {
    try {
      if (source.is_chosen || (minds_others && is_related(source, application))) {
        plan.tables.push_back(survey(database, source, dialect, wishes));
      }
    } catch (const SourceError& error) {
      if (source.is_chosen) {
        refuse(source, error);
      }
    }
  }
  for (Plan unheard{wishes, plan.has_exact_types}; PlannedTable & table : plan.tables) {
    choose_types(table, dialect, table.source->is_chosen ? plan : unheard);
  }
  if (wishes.structure) {
    match_related_types(application, plan);
  }
  std::erase_if(plan.tables, [](const PlannedTable& table) { return !table.source->is_chosen; });
  name_all(all_names, dialect, plan);
  for (PlannedTable& table : plan.tables) {
    if (plan.has_exact_types) {
      dialect.fit(table, columns_in_keys(table, application), plan);
    }
  }
  if (wishes.structure) {
    plan_constraints(database, application, dialect, plan);
  }
  return plan;
}

}  // namespace frontend
