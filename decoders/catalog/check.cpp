#include "decoders/catalog/check.h"

#include <set>

#include "decoders/contract/scan.h"

namespace legacy {
namespace {

void check_values(Table& table, const std::set<std::string>& already_said, const Report& report) {
  const std::vector<Column>& columns = table.schema().columns;
  for_each_row(table, [&](Cursor& cursor, const Row& row) {
    for (size_t column = 0; column < columns.size(); ++column) {
      try {
        cursor.cell(row, column);
      } catch (const Error& error) {
        cursor.verify();
        if (!already_said.contains(error.what())) {
          report({error.fault() == Fault::doubtful ? Severity::warning : Severity::error,
                  error.what(), row.record, columns[column].name, error.facts().remedy});
        }
      }
    }
  });
}

}  // namespace

std::vector<Problem> check_table(const ListedTable& listed, Options options) {
  options.salvage = true;
  options.audit = true;
  std::vector<Problem> problems;
  const Report report = [&](Problem problem) {
    if (problems.size() == kMaxProblemsPerTable) {
      fail(Fault::too_big, "the check stopped at the limit of ", kMaxProblemsPerTable,
           " problems; mend these first");
    }
    problems.push_back(std::move(problem));
  };
  try {
    std::shared_ptr<void> lease;
    const std::shared_ptr<Table> table = open_leased([&] { return listed.open(options); }, lease);
    table->check(report);
    std::set<std::string> said;
    for (const Problem& problem : problems) {
      said.insert(problem.message);
    }
    check_values(*table, said, report);
  } catch (const Error& error) {
    problems.push_back(problem_of(error));
  }
  return problems;
}

}  // namespace legacy
