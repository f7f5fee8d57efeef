#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ext/extension/host/host.h"

// A filter may skip rows only if it compares as the host will, and SQLite leaves much of that
// unsaid: the host may have replaced LIKE or NOCASE, a collation may hide behind IN, and a term may
// come from the ON clause of an outer join. So these are found out, when a query first depends on
// one. Whatever cannot be shown to be safe is left to SQLite.
namespace legacy::ext {

// What a piece of SQL might involve, going by its words.
struct Mentions {
  static Mentions in(std::string_view sql);
  void add(const Mentions& more);

  bool outer_join = false;
  bool folding = false;  // COLLATE NOCASE or RTRIM
  bool other_collation = false;
  bool row_comparison = false;  // an operand in brackets, as in (a, b) = (SELECT ...)
  bool rowid = false;
};

// The text of the connection's running statements, in small letters. It can only be a hint at what
// a query does, since views hide theirs.
std::string running_sql(sqlite3* db);

// True if one of them only reads, so that what it finds goes to the host.
bool runs_a_query(sqlite3* db);

// What has been found out about one connection.
class HostFacts {
 public:
  // Call whenever a statement is prepared, since only then can a change in the host take effect.
  void forget() { *this = {}; }

  bool has_plain_patterns(sqlite3* db);
  bool has_plain_folding(sqlite3* db);
  // In the running statements, and in the tables, views and triggers that they can use.
  Mentions mentions(sqlite3* db);

 private:
  std::optional<bool> plain_patterns_;
  std::optional<bool> plain_folding_;
  std::map<std::string, std::optional<Mentions>> schemas_;
};

// The answers for one cursor.
class Trust {
 public:
  Trust(sqlite3* db, HostFacts& facts) : db_(db), facts_(&facts) {}
  // For estimates, which may take the host to be plain.
  Trust() : mentions_(Mentions()) {}

  // LIKE and GLOB are SQLite's own.
  bool patterns() { return facts_ == nullptr || facts_->has_plain_patterns(db_); }
  // NOCASE and RTRIM are.
  bool folding() { return facts_ == nullptr || facts_->has_plain_folding(db_); }
  // SQLite does not report the collation of an IN, nor of a comparison with a subquery's row.
  bool row_may_hide_collation() {
    return mentions().row_comparison && (mentions().folding || mentions().other_collation);
  }
  // Such a collation is BINARY, or SQLite's own NOCASE or RTRIM.
  bool hidden_collation_is_plain() {
    return !mentions().other_collation && (!mentions().folding || folding());
  }
  // LIKE, GLOB, <> and IS NOT NULL rule rows out, as they would in WHERE.
  bool terms_are_filters() { return host_keeps_on_clauses_apart() || !mentions().outer_join; }

 private:
  const Mentions& mentions() {
    if (!mentions_) {
      mentions_ = facts_->mentions(db_);
    }
    return *mentions_;
  }

  sqlite3* db_ = nullptr;
  HostFacts* facts_ = nullptr;
  std::optional<Mentions> mentions_;
};

}  // namespace legacy::ext
