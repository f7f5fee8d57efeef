#include "ext/extension/query/estimate.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "ext/extension/query/operators.h"

namespace legacy::ext {
namespace {

// Until the end, costs are in rows handed to SQLite.
constexpr double kCostOfARow = 3;
constexpr double kNanosecondsPerRow = 50;
constexpr double kStartingCost = 4;
constexpr double kIndexingCost = 1.5;
constexpr double kRowsPerLookup = 10;  // SQLite's own guess for an index without statistics
// SQLite asks what one look-up costs, and does not say how many will share the cost of building an
// index. Mostly each key is looked up once. Where records are hard to reach, so few are assumed
// that a scan wins, which needs no memory.
constexpr double kLookupsOfCopies = 100;
// For so many outer rows, SQLite indexes the inner table rather than scan it for each.
constexpr double kFewestRowsByGuess = 100;

// A table that cannot be counted fails when it is read.
double count_of(Table& table) {
  try {
    return static_cast<double>(std::max<uint64_t>(table.record_count(), 1));
  } catch (const Error&) {
    return 0;
  }
}

class Estimator {
 public:
  Estimator(const Plan& plan, std::span<sqlite3_value* const> constants, Snapshot& snapshot,
            double rows, bool may_index)
      : plan_(plan),
        constants_(constants),
        table_(*snapshot.table),
        statistics_(snapshot.statistics),
        schema_(table_.schema()),
        reach_(table_.reach()),
        rows_(rows),
        may_index_(may_index) {}

  Estimate run() {
    const Strategy strategy = choose();
    const double visited = std::clamp(strategy.visited, 1.0, rows_);
    const double returned = strategy.is_unique ? 1 : rows_passing(visited, strategy.finds);
    double cost = cost_of_reading(visited, returned) + (strategy.is_unique ? 0 : kStartingCost);
    if (strategy.builds_index) {
      cost += reach_.is_direct()
                  ? returned * (kIndexingCost + reach_.any / kNanosecondsPerRow)
                  : rows_ * (reach_.next / kNanosecondsPerRow + kIndexingCost) / kLookupsOfCopies;
    } else if (strategy.is_unique && !reach_.is_direct()) {
      cost += reach_.any / kNanosecondsPerRow;
    }
    // A scan would give every row that the looked-up terms now rule out, for each outer row.
    if (strategy.looks_up) {
      const double scanned = std::min(returned * rows_ / visited, rows_);
      cost = std::min(cost, (kStartingCost + cost_of_reading(rows_, scanned)) / 2);
    }
    return {returned, cost * kCostOfARow, strategy.is_unique, words_for(strategy)};
  }

 private:
  using TermTest = std::function<bool(const Term&)>;

  // The terms that `finds` accepts lead to the `visited` records; the others filter them.
  struct Strategy {
    std::string name;
    double visited = 0;
    TermTest finds = [](const Term&) { return false; };
    bool looks_up = false;
    bool builds_index = false;
    bool is_unique = false;
  };

  static bool is_on_rowid(const Term& term) { return term.column == Term::kRowid; }

  const Column& column_of(const Term& term) const {
    return schema_.columns[static_cast<size_t>(term.column)];
  }
  bool is_folded_text(const Term& term) const {
    return column_of(term).type == ColumnType::text &&
           (term.collation != Collation::binary || term.test == Test::in);
  }
  bool any(const TermTest& wanted) const {
    return std::any_of(plan_.terms.begin(), plan_.terms.end(), wanted);
  }
  double cost_of_reading(double visited, double returned) const {
    return visited * reach_.next / kNanosecondsPerRow + returned;
  }

  Strategy choose() {
    const auto finds_key = [this](const Term& term) {
      return term.is_on_key_of(schema_) &&
             (!schema_.key->equality_only || (term.is_equality() && !is_folded_text(term)));
    };
    const auto is_indexed = [this](const Term& term) {
      return term.is_looked_up() || (term.is_on_key_of(schema_) && term.is_equality());
    };
    // A pattern's key, its files, only narrows what an index holds.
    const bool prefers_index =
        may_index_ && schema_.key && !schema_.key->equality_only && any([this](const Term& term) {
          return term.is_looked_up() && !term.is_on_key_of(schema_);
        });
    if (plan_.looks_up_rowid()) {
      return {"rowid look-up", 1, is_on_rowid, true, false, true};
    }
    if (any(finds_key) && !prefers_index) {
      return {schema_.key->method + " look-up", rows_found_by(finds_key), finds_key, true};
    }
    if (may_index_ && any(is_indexed)) {
      return {"automatic index", rows_found_by(is_indexed), is_indexed, true, true};
    }
    if (any(is_on_rowid)) {
      return {"rowid range", rows_in_rowid_range(), is_on_rowid};
    }
    const bool may_be_narrow = any([this](const Term& term) {
      return term.is_on_key_of(schema_) && is_range(term.test) &&
             column_of(term).type == ColumnType::integer;
    });
    return {
        may_be_narrow ? schema_.key->method + " look-up if the range is narrow, else scan" : "scan",
        rows_};
  }

  // Sampling the key of a pattern would only show its first file.
  bool is_known(const Term& term) {
    return !is_on_rowid(term) &&
           !(term.is_on_key_of(schema_) && schema_.key->records_per_value > 0) &&
           statistics_.knows(table_, static_cast<size_t>(term.column));
  }

  double rows_found_by(const TermTest& finds) {
    std::vector<size_t> columns;
    bool is_single = false;
    for (const Term& term : plan_.terms) {
      if (finds(term) && term.is_equality()) {
        is_single = is_single || term.test != Test::in;
        if (is_known(term)) {
          columns.push_back(static_cast<size_t>(term.column));
        }
      }
    }
    const bool by_files =
        schema_.key && schema_.key->records_per_value > 0 &&
        !any([&](const Term& term) { return finds(term) && !term.is_on_key_of(schema_); });
    const double each = !columns.empty() ? statistics_.rows_per_key(table_, columns)
                        : by_files       ? static_cast<double>(schema_.key->records_per_value)
                                         : kRowsPerLookup;
    // A list or a range of keys is of unknown length.
    return is_single ? each : std::max(each * kRowsPerLookup, kFewestRowsByGuess);
  }

  double rows_in_rowid_range() const {
    Range known{0, static_cast<uint64_t>(rows_)};
    double share = 1;
    for (size_t index = 0; index < plan_.terms.size(); ++index) {
      if (const Term& term = plan_.terms[index]; is_on_rowid(term) && term.constant) {
        known = known.within(rowid_range(term.test, constants_[index]));
      } else if (is_on_rowid(term)) {
        share /= share < 1 ? 16 : 4;
      }
    }
    return guessed_part_of(static_cast<double>(known.size()), share);
  }

  static double guessed_part_of(double rows, double share) {
    return std::max({rows * share, std::min(rows, kFewestRowsByGuess), 1.0});
  }

  double rows_passing(double visited, const TermTest& finds) {
    std::vector<Condition> tried;
    std::vector<size_t> keys;
    double guess = 1;
    double guess_for_tried = 1;
    Trust estimating;
    for (size_t index = 0; index < plan_.terms.size(); ++index) {
      const Term& term = plan_.terms[index];
      const bool has_no_value = term.test == Test::is_null || term.test == Test::not_null;
      if (finds(term)) {
        continue;
      }
      if ((term.constant || has_no_value) && is_known(term)) {
        tried.emplace_back().assign(term, column_of(term).type, constants_[index], estimating);
        guess_for_tried *= operator_of(term.test).selectivity;
      } else if (term.is_looked_up() && is_known(term)) {
        keys.push_back(static_cast<size_t>(term.column));
      } else {
        guess *= operator_of(term.test).selectivity;
      }
    }
    double rows = keys.empty() ? visited : visited * statistics_.rows_per_key(table_, keys) / rows_;
    if (!tried.empty()) {
      const double passing = rows * statistics_.share_passing(table_, tried);
      rows = Statistics::sample_of(table_) == Statistics::Sample::head
                 ? std::max(passing, guessed_part_of(rows, guess_for_tried))
                 : passing;
    }
    return guessed_part_of(rows, guess);
  }

  std::string words_for(const Strategy& strategy) const {
    std::string found_by;
    std::string filtered_by;
    for (const Term& term : plan_.terms) {
      const std::string name = is_on_rowid(term) ? "rowid" : column_of(term).name;
      if (!strategy.finds(term)) {
        filtered_by += concat(filtered_by.empty() ? ", filter " : " and ", name, ' ',
                              operator_of(term.test).words);
      } else if (!is_on_rowid(term)) {
        found_by += concat(found_by.empty() ? " on " : " and ", name);
      }
    }
    return concat(strategy.name, found_by, filtered_by, plan_.descending ? ", backwards" : "");
  }

  const Plan& plan_;
  std::span<sqlite3_value* const> constants_;
  Table& table_;
  Statistics& statistics_;
  const Schema& schema_;
  Reach reach_;
  double rows_;
  bool may_index_;
};

}  // namespace

Estimate estimate_of(const Plan& plan, std::span<sqlite3_value* const> constants,
                     Snapshot& snapshot, uint64_t index_limit) {
  const double rows = count_of(*snapshot.table);
  if (rows == 0) {
    return {.words = "scan"};
  }
  snapshot.statistics.keep_up_with(*snapshot.table);
  return Estimator(plan, constants, snapshot, rows,
                   AutoIndex::bytes_for(static_cast<uint64_t>(rows)) <= index_limit)
      .run();
}

}  // namespace legacy::ext
