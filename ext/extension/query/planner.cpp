#include "ext/extension/query/planner.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <new>
#include <optional>

#include "decoders/base/ascii.h"
#include "ext/extension/query/estimate.h"
#include "ext/extension/query/operators.h"

namespace legacy::ext {
namespace {

Collation collation_of(sqlite3_index_info* info, int constraint) {
  const char* name = sqlite3_vtab_collation(info, constraint);
  if (name == nullptr || equal_ignoring_case(name, "BINARY")) {
    return Collation::binary;
  }
  return lists_word("nocase rtrim", lowered(name)) ? Collation::folding : Collation::unknown;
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
    return term.is_on_key_of(schema) && !schema.key->equality_only;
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

// `constants` gets each term's value, or null.
std::vector<Term> take_terms(sqlite3_index_info* info, const Schema& schema,
                             std::vector<sqlite3_value*>& constants) {
  std::vector<Term> terms;
  for (int index = 0; index < info->nConstraint; ++index) {
    const std::optional<Term> term = term_for(info, index, schema);
    if (!term) {
      continue;
    }
    terms.push_back(*term);
    constants.push_back(term->constant ? constant_of(info, index) : nullptr);
    info->aConstraintUsage[index].argvIndex = static_cast<int>(terms.size());
    if (term->test == Test::in) {
      take_whole_in_list(info, index);
    }
  }
  return terms;
}

void describe(const Estimate& estimate, sqlite3_index_info* info) {
  info->estimatedRows = std::llround(std::min(estimate.rows, 1e18));
  info->estimatedCost = estimate.cost;
  info->idxFlags = estimate.is_unique ? SQLITE_INDEX_SCAN_UNIQUE : 0;
  info->idxStr = sqlite3_mprintf("%s", estimate.words.c_str());
  info->needToFreeIdxStr = 1;
  if (info->idxStr == nullptr) {
    throw std::bad_alloc();
  }
}

}  // namespace

int Planner::plan(sqlite3_index_info* info, Snapshot* snapshot, uint64_t index_limit) {
  Plan plan;
  if (snapshot != nullptr) {
    std::vector<sqlite3_value*> constants;
    plan.terms = take_terms(info, snapshot->table->schema(), constants);
    plan.uses_one_column = std::has_single_bit(uint64_t{info->colUsed}) && info->colUsed >> 63 == 0;
    plan.columns_used = snapshot->table->reach().is_direct() ? 0 : info->colUsed;
    // Every strategy goes through the records in order, one way or the other.
    if (info->nOrderBy > 0 && info->aOrderBy[0].iColumn < 0) {
      info->orderByConsumed = 1;
      plan.descending = info->aOrderBy[0].desc != 0;
    }
    describe(estimate_of(plan, constants, *snapshot, index_limit), info);
  }
  if (const auto known = numbers_.find(plan); known != numbers_.end()) {
    return known->second;
  }
  plans_.push_back(plan);
  return numbers_[plan] = static_cast<int>(plans_.size() - 1);
}

}  // namespace legacy::ext
