#include "ext/frontends/structure/surprises.h"

#include "ext/frontends/structure/trials.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

void add_of_key(const Database& database, const AppTable& table, const Key& key,
                std::vector<std::string>& found) {
  const KeyTrial trial = try_key(database, {table, key.columns});
  const std::string subject = "the key (" + joined(table.names_of(key.columns)) + ")";
  if (trial.repeated.count > 0 && !key.is_partial) {
    found.push_back(subject + " repeats in " + trial.repeated.words());
  }
  if (trial.with_null.count > 0 && key.role == Key::Role::primary) {
    found.push_back(subject + " is NULL in " + trial.with_null.words());
  }
  if (trial.padded.count > 0) {
    found.push_back(subject +
                    " is text that is padded on the left, so a search needs the spaces too; " +
                    trial.padded.words());
  }
}

void add_of_relation(const Database& database, const Application& application,
                     const AppTable& table, const Relation& relation,
                     std::vector<std::string>& found) {
  const std::string subject = "the relation " + application.words_for(table, relation);
  if (!relation.parent) {
    found.push_back(subject + ": that table is missing, or is not among those given");
  } else if (!relation.is_whole()) {
    found.push_back(subject + ": a key of it is missing, or does not amount to columns");
  } else if (const RelationTrial trial =
                 try_relation(database, {table, relation.columns},
                              {application.tables[*relation.parent], relation.parent_columns});
             trial.orphans.count > 0) {
    found.push_back(subject + ": " + trial.words());
  }
}

void add_of_counter(const Database& database, const AppTable& table, const DeclaredField& field,
                    int64_t next, std::vector<std::string>& found) {
  Query highest(database, "SELECT max(CAST(" + enclosed(field.name, '"') + " AS INTEGER)) FROM " +
                              enclosed(table.schema, '"') + '.' + enclosed(table.name, '"'));
  if (highest.step() && highest.row()[0].type != Cell::Type::null &&
      highest.row()[0].integer >= next) {
    found.push_back(legacy::concat("the counter of ", field.name, " stands at ", next,
                                   ", but the rows go up to ", highest.row()[0].integer));
  }
}

}  // namespace

std::vector<std::string> surprises_in(const Database& database, const Application& application,
                                      const AppTable& table) {
  std::vector<std::string> found;
  std::set<std::vector<size_t>> tried;
  for (const Key& key : table.keys) {
    if (key.role != Key::Role::index && !key.columns.empty() && tried.insert(key.columns).second) {
      add_of_key(database, table, key, found);
    }
  }
  for (const Relation& relation : table.relations) {
    add_of_relation(database, application, table, relation, found);
  }
  for (const DeclaredField& field : table.fields) {
    if (field.next_value) {
      add_of_counter(database, table, field, *field.next_value, found);
    }
  }
  return found;
}

}  // namespace frontend
