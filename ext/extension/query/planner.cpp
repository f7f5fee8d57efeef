#include "ext/extension/query/planner.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <new>
#include <optional>

#include "decoders/base/ascii.h"

namespace legacy::ext {
namespace {

struct Operator {
  int code;
  Test test;
  std::string_view words;
  double selectivity;  // a guess at the share of rows that pass
};

constexpr Operator kOperators[] = {
    {SQLITE_INDEX_CONSTRAINT_EQ, Test::equal, "=", 0.02},
    {SQLITE_INDEX_CONSTRAINT_IS, Test::is, "IS", 0.02},
    {-1, Test::in, "IN", 0.1},
    {SQLITE_INDEX_CONSTRAINT_LT, Test::less, "<", 0.25},
    {SQLITE_INDEX_CONSTRAINT_LE, Test::less_equal, "<=", 0.25},
    {SQLITE_INDEX_CONSTRAINT_GT, Test::greater, ">", 0.25},
    {SQLITE_INDEX_CONSTRAINT_GE, Test::greater_equal, ">=", 0.25},
    {SQLITE_INDEX_CONSTRAINT_ISNULL, Test::is_null, "IS NULL", 0.1},
    {SQLITE_INDEX_CONSTRAINT_ISNOTNULL, Test::not_null, "IS NOT NULL", 0.9},
    {SQLITE_INDEX_CONSTRAINT_LIKE, Test::like, "LIKE", 0.25},
    {SQLITE_INDEX_CONSTRAINT_GLOB, Test::glob, "GLOB", 0.25},
    {SQLITE_INDEX_CONSTRAINT_NE, Test::not_equal, "<>", 0.9},
};

// Costs are in rows handed to SQLite.
constexpr double kNanosecondsPerRow = 50;
constexpr double kLookupCost = 4;
constexpr double kIndexingCost = 1.5;
constexpr double kRowsPerLookup = 10;  // SQLite's own guess for an index without statistics
// SQLite asks what one look-up costs, and does not say how many will share the cost of building an
// index. Mostly each key is looked up once. Where records are hard to reach, so few are assumed
// that a scan wins, which needs no memory.
constexpr double kLookupsOfCopies = 100;

const Operator& operator_of(Test test) { return kOperators[static_cast<size_t>(test)]; }

bool is_range(Test test) { return test >= Test::less && test <= Test::greater_equal; }

Collation collation_of(sqlite3_index_info* info, int constraint) {
  const char* name = sqlite3_vtab_collation(info, constraint);
  if (name == nullptr || equal_ignoring_case(name, "BINARY")) {
    return Collation::binary;
  }
  return lists_word("nocase rtrim", lowered(name)) ? Collation::folding : Collation::unknown;
}

bool is_on_key(const Term& term, const Schema& schema) {
  return schema.key && term.column == static_cast<int>(schema.key->column);
}

bool is_useful(const Term& term, const Schema& schema) {
  if (term.column == Term::kRowid) {
    return term.test == Test::equal || is_range(term.test);
  }
  const ColumnType type = schema.columns[static_cast<size_t>(term.column)].type;
  const bool numeric = type == ColumnType::integer || type == ColumnType::real;
  if (term.is_equality()) {
    // Before 3.38 an IN looks like =, and merely accepting one on text can lose rows.
    return numeric || (term.collation != Collation::unknown &&
                       (host_explains_constraints() || term.test == Test::is));
  }
  if (is_range(term.test)) {
    return numeric || (type == ColumnType::text && term.collation == Collation::binary);
  }
  if (term.test == Test::not_equal) {
    return is_on_key(term, schema) && !schema.key->equality_only;
  }
  return term.test == Test::is_null || term.test == Test::not_null || type == ColumnType::text;
}

std::optional<Term> term_for(sqlite3_index_info* info, int index, const Schema& schema) {
  const auto& constraint = info->aConstraint[index];
  const auto* known =
      std::find_if(std::begin(kOperators), std::end(kOperators),
                   [&](const Operator& each) { return each.code == constraint.op; });
  if (constraint.usable == 0 || known == std::end(kOperators) ||
      constraint.iColumn >= static_cast<int>(schema.columns.size())) {
    return std::nullopt;
  }
  Term term{std::max(constraint.iColumn, Term::kRowid), known->test, collation_of(info, index)};
  if (host_explains_constraints()) {
    term.constant = constant_of(info, index) != nullptr;
    if (term.column != Term::kRowid && is_in_list(info, index)) {
      term.test = Test::in;
      term.constant = false;
    }
  }
  return is_useful(term, schema) ? std::optional(term) : std::nullopt;
}

// What the planner has to go by.
struct Facts {
  const Schema& schema;
  double rows = 2;
  bool may_index = false;
  Reach reach;
  // From a sample, if there is one.
  std::optional<double> passing_constants;
  std::optional<double> rows_per_key;
};

bool is_looked_up(const Term& term) { return term.is_looked_up(); }

// Each look-up would have to read the whole of an IN list again, whereas SQLite has it in a tree.
// Only the table's key, or rows that are hard to reach, are worth that.
std::vector<Term> take_terms(sqlite3_index_info* info, const Schema& schema, Reach reach) {
  std::vector<std::optional<Term>> offered;
  bool looks_up = false;
  for (int index = 0; index < info->nConstraint; ++index) {
    const std::optional<Term>& term = offered.emplace_back(term_for(info, index, schema));
    looks_up = looks_up || (term && is_looked_up(*term));
  }
  std::vector<Term> terms;
  for (int index = 0; index < info->nConstraint; ++index) {
    const std::optional<Term>& term = offered[static_cast<size_t>(index)];
    const bool is_list = term && term->test == Test::in;
    if (!term || (is_list && looks_up && reach.is_direct() && !is_on_key(*term, schema))) {
      continue;
    }
    terms.push_back(*term);
    info->aConstraintUsage[index].argvIndex = static_cast<int>(terms.size());
    if (is_list) {
      take_whole_in_list(info, index);
    }
  }
  return terms;
}

// Only the order of a join depends on it, and a join shows by a value that is not at hand or no
// constant.
void consult_sample(sqlite3_index_info* info, const Plan& plan, Snapshot& snapshot, Facts& facts) {
  const std::span constraints(info->aConstraint, static_cast<size_t>(info->nConstraint));
  if (std::none_of(plan.terms.begin(), plan.terms.end(), is_looked_up) &&
      std::all_of(constraints.begin(), constraints.end(),
                  [](const auto& each) { return each.usable != 0; })) {
    return;
  }
  // A table with a key of its own may not know its size without a walk.
  if (facts.schema.key) {
    return;
  }
  std::vector<Condition> constants;
  Trust estimating;
  for (int index = 0; index < info->nConstraint; ++index) {
    const int position = info->aConstraintUsage[index].argvIndex;
    const Term term = position > 0 ? plan.terms[static_cast<size_t>(position - 1)] : Term();
    const auto column = static_cast<size_t>(term.column);
    if (term.column != Term::kRowid && term.constant) {
      constants.emplace_back().assign(term, facts.schema.columns[column].type,
                                      constant_of(info, index), estimating);
    } else if (term.column != Term::kRowid && is_looked_up(term)) {
      // Further keys can only narrow it.
      const std::optional<double> rows =
          snapshot.statistics.rows_per_value(*snapshot.table, column);
      facts.rows_per_key = rows && facts.rows_per_key
                               ? std::max(*rows * *facts.rows_per_key / facts.rows, 1.0)
                               : rows;
    }
  }
  if (!constants.empty()) {
    facts.passing_constants = snapshot.statistics.share_passing(*snapshot.table, constants);
  }
}

// What the cursor will most likely do with a plan, and at what cost.
class Estimate {
 public:
  Estimate(const Plan& plan, const Facts& facts)
      : facts_(facts),
        schema_(facts.schema),
        visited_(facts.rows),
        passing_(facts.passing_constants.value_or(1)) {
    const Schema& schema = facts.schema;
    const double rows = facts.rows;
    const auto any = [&](auto wanted) {
      return std::any_of(plan.terms.begin(), plan.terms.end(), wanted);
    };
    const auto on_rowid = [](const Term& term) { return term.column == Term::kRowid; };
    const auto finds_key = [&](const Term& term) {
      return is_on_key(term, schema) &&
             (!schema.key->equality_only || (term.is_equality() && !is_folded_text(term)));
    };
    const auto folded_key = [&](const Term& term) {
      return is_on_key(term, schema) && term.is_equality();
    };

    unique_ = any([&](const Term& term) { return on_rowid(term) && term.test == Test::equal; });
    // A pattern's key, its files, only narrows what an index holds.
    const bool prefers_index = facts.may_index && any([&](const Term& term) {
                                 return is_looked_up(term) && schema.key &&
                                        !schema.key->equality_only && !is_on_key(term, schema);
                               });
    if (unique_) {
      choose("rowid look-up", 1, plan, on_rowid, false);
      setup_ = facts.reach.is_direct() ? 0 : facts.reach.any / kNanosecondsPerRow;
    } else if (any(finds_key) && !prefers_index) {
      const bool single = any([&](const Term& term) {
        return finds_key(term) && term.is_equality() && term.test != Test::in;
      });
      const auto per_value = static_cast<double>(schema.key->records_per_value);
      choose(schema.key->method + " look-up",
             single ? per_value : std::min(rows / 2, per_value * kRowsPerLookup), plan, finds_key);
    } else if (facts.may_index && (any(is_looked_up) || any(folded_key))) {
      choose("automatic index",
             facts.rows_per_key.value_or(std::min(kRowsPerLookup, std::sqrt(rows))), plan,
             [&](const Term& term) { return is_looked_up(term) || folded_key(term); });
      setup_ =
          facts.reach.is_direct()
              ? visited_ * passing_ * (kIndexingCost + facts.reach.any / kNanosecondsPerRow)
              : rows * (facts.reach.next / kNanosecondsPerRow + kIndexingCost) / kLookupsOfCopies;
    } else if (any(on_rowid)) {
      const auto bounds = std::count_if(plan.terms.begin(), plan.terms.end(), on_rowid);
      choose("rowid range", rows / (bounds > 1 ? 64 : 4), plan, on_rowid, false);
    } else {
      const bool key_range = any([&](const Term& term) {
        return is_on_key(term, schema) && is_range(term.test) && !is_folded_text(term);
      });
      const bool narrow =
          key_range && column_of(static_cast<int>(schema.key->column)).type == ColumnType::integer;
      choose(narrow ? schema.key->method + " look-up if the range is narrow, else scan" : "scan",
             rows, plan, [](const Term&) { return false; });
    }
    words_ += plan.descending ? ", backwards" : "";
  }

  void describe(sqlite3_index_info* info) const {
    const double returned = std::max(visited_ * passing_, 1.0);
    info->estimatedRows = static_cast<sqlite3_int64>(std::min(returned, 1e18));
    info->estimatedCost = (unique_ ? 0 : kLookupCost) + setup_ +
                          visited_ * facts_.reach.next / kNanosecondsPerRow + returned;
    info->idxFlags = unique_ ? SQLITE_INDEX_SCAN_UNIQUE : 0;
    info->idxStr = sqlite3_mprintf("%s", words_.c_str());
    info->needToFreeIdxStr = 1;
    if (info->idxStr == nullptr) {
      throw std::bad_alloc();
    }
  }

 private:
  const Column& column_of(int column) const { return schema_.columns[static_cast<size_t>(column)]; }
  bool is_folded_text(const Term& term) const {
    return column_of(term.column).type == ColumnType::text &&
           (term.collation != Collation::binary || term.test == Test::in);
  }

  // The terms that `finds` accepts lead to the `visited` records; the others filter them.
  template <class Finds>
  void choose(std::string strategy, double visited, const Plan& plan, Finds finds,
              bool name_columns = true) {
    visited_ = std::min(visited_, visited);
    std::string found_by;
    std::string filtered_by;
    for (const Term& term : plan.terms) {
      const std::string name = term.column == Term::kRowid ? "rowid" : column_of(term.column).name;
      if (!finds(term)) {
        filtered_by += concat(filtered_by.empty() ? ", filter " : " and ", name, ' ',
                              operator_of(term.test).words);
        passing_ *= term.constant && term.column != Term::kRowid && facts_.passing_constants
                        ? 1
                        : operator_of(term.test).selectivity;
      } else if (name_columns) {
        found_by += concat(found_by.empty() ? " on " : " and ", name);
      }
    }
    words_ = std::move(strategy) + found_by + filtered_by;
  }

  const Facts& facts_;
  const Schema& schema_;
  double visited_;
  double passing_;
  double setup_ = 0;  // what reaching the records costs, beyond reading them in order
  bool unique_ = false;
  std::string words_;
};

}  // namespace

int Planner::plan(sqlite3_index_info* info, Snapshot* snapshot, uint64_t index_limit) {
  const Schema no_schema;
  const Schema& schema = snapshot != nullptr ? snapshot->table->schema() : no_schema;
  Facts facts{.schema = schema, .reach = snapshot != nullptr ? snapshot->table->reach() : Reach()};
  Plan plan{take_terms(info, schema, facts.reach)};
  plan.uses_one_column = std::has_single_bit(uint64_t{info->colUsed}) && info->colUsed >> 63 == 0;
  // Every strategy goes through the records in order, one way or the other.
  if (info->nOrderBy > 0 && info->aOrderBy[0].iColumn < 0) {
    info->orderByConsumed = 1;
    plan.descending = info->aOrderBy[0].desc != 0;
  }
  if (snapshot != nullptr) {
    const uint64_t rows = snapshot->table->estimated_count();
    facts.rows = std::max(static_cast<double>(rows), facts.rows);
    facts.may_index = AutoIndex::bytes_for(rows) <= index_limit;
    plan.columns_used = facts.reach.is_direct() ? 0 : info->colUsed;
    consult_sample(info, plan, *snapshot, facts);
  }
  Estimate(plan, facts).describe(info);

  if (const auto known = numbers_.find(plan); known != numbers_.end()) {
    return known->second;
  }
  plans_.push_back(plan);
  return numbers_[plan] = static_cast<int>(plans_.size() - 1);
}

}  // namespace legacy::ext
