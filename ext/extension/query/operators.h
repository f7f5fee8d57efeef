#pragma once

#include <string_view>

#include "ext/extension/host/host.h"
#include "ext/extension/query/plan.h"

namespace legacy::ext {

struct Operator {
  int code;
  Test test;
  std::string_view words;
  double selectivity;  // a guess at the share of rows that pass
};

// In the order of Test.
inline constexpr Operator kOperators[] = {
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

inline const Operator& operator_of(Test test) { return kOperators[static_cast<size_t>(test)]; }

inline bool is_range(Test test) { return test >= Test::less && test <= Test::greater_equal; }

}  // namespace legacy::ext
