#include "ext/extension/host/trust.h"

#include "decoders/base/ascii.h"
#include "ext/extension/host/sqlite_error.h"
#include "ext/extension/host/statement.h"

namespace legacy::ext {
namespace {

constexpr Mentions kAnything = {true, true, true, true, true};

// Pairs that SQLite's own LIKE, NOCASE and RTRIM tell apart, and that a replacement is likely not
// to.
constexpr std::pair<const char*, const char*> kUnlikePairs[] = {
    {"é", "É"},  {"é", "e"},   {"č", "Č"},  {"ß", "ss"},   {"ı", "I"},    {"\u212A", "k"},
    {"я", "Я"},  {"ё", "е"},   {"ω", "Ω"},  {"ａ", "a"},   {"あ", "ア"},  {"é", "e\u0301"},
    {" a", "a"}, {"a\t", "a"}, {"01", "1"}, {"a-b", "ab"}, {"a b", "ab"}, {"a", "b"}};

// `otherwise` if the host does not let the question be asked, as an authorizer may not.
template <class Answer, class Ask>
Answer asking(Answer otherwise, Ask ask) {
  try {
    return ask();
  } catch (const SqliteError& error) {
    if (error.code() == SQLITE_INTERRUPT) {
      throw;
    }
    return otherwise;
  }
}

std::string_view text_or_nothing(Value value) { return value.is_text() ? value.bytes() : ""; }

bool is_true(sqlite3* db, const std::string& sql) {
  Statement probe(db, sql);
  return probe.step() && probe.column(0) == Value::of_integer(1);
}

bool patterns_are_built_in(sqlite3* db) {
  bool listed = false;
  for (Statement functions(db, "PRAGMA function_list"); functions.step();) {
    if (lists_word("like glob", lowered(text_or_nothing(functions.column(0))))) {
      if (functions.column(1) != Value::of_integer(1)) {
        return false;
      }
      listed = true;
    }
  }
  // A system's own edition of SQLite may have changed what is built in.
  std::string sql = "SELECT 1";
  for (const auto& [first, second] : kUnlikePairs) {
    sql += concat(" AND '", first, "' NOT LIKE '", second, '\'');
  }
  return listed && is_true(db, sql);
}

// Nothing lists a replaced collation, so it is told by its answers. SQLite's own NOCASE also has a
// trait that no replacement is likely to copy: it stops at a NUL.
bool folding_is_built_in(sqlite3* db) {
  std::string sql = "SELECT char(97, 0, 98) = char(97, 0, 99) COLLATE NOCASE";
  for (const auto& [first, second] : kUnlikePairs) {
    for (const char* collation : {"NOCASE", "RTRIM"}) {
      sql += concat(" AND '", first, "' <> '", second, "' COLLATE ", collation);
    }
  }
  return is_true(db, sql);
}

Mentions mentions_in_schema(sqlite3* db, const std::string& schema) {
  Mentions found;
  Statement objects(db, concat("SELECT sql, type FROM ", quoted_name(schema),
                               ".sqlite_master WHERE type IS NOT 'index'"));
  while (objects.step()) {
    const Value sql = objects.column(0);  // NULL if an authorizer hides it
    Mentions own = sql.is_text() ? Mentions::in(sql.bytes()) : kAnything;
    // A table may say WITHOUT ROWID, or have a column of such a name.
    own.rowid = own.rowid && objects.column(1) != Value::of_text("table");
    found.add(own);
  }
  return found;
}

}  // namespace

// Words in strings and comments count too, which errs on the safe side.
Mentions Mentions::in(std::string_view sql) {
  Mentions found;
  bool side = false;
  bool join = false;
  bool collate = false;
  bool after_comparing_word = false;
  for (const auto* at = sql.begin(); at != sql.end();) {
    const auto* const start = std::find_if(at, sql.end(), is_in_word);
    const std::string_view gap(at, static_cast<size_t>(start - at));
    at = std::find_if_not(start, sql.end(), is_in_word);
    const auto is = [word = std::string_view(start, static_cast<size_t>(at - start))](
                        std::string_view known) { return equal_ignoring_case(word, known); };
    if (collate) {
      // Quotes or a comment could make the name something else than this word.
      const bool bare = trimmed(gap).empty();
      const bool folds = bare && (is("nocase") || is("rtrim"));
      found.folding = found.folding || folds;
      found.other_collation = found.other_collation || !(folds || (bare && is("binary")));
    }
    const size_t operand = after_comparing_word ? 0 : gap.find_first_of("=<>");
    found.row_comparison =
        found.row_comparison || gap.find_first_of("(/-", operand) != std::string_view::npos;
    after_comparing_word = is("is") || is("between") || is("from");
    collate = is("collate");
    found.rowid = found.rowid || is("rowid") || is("oid") || is("_rowid_");
    side = side || is("left") || is("right") || is("full");
    join = join || is("join");
  }
  found.outer_join = side && join;
  return found;
}

void Mentions::add(const Mentions& more) {
  outer_join = outer_join || more.outer_join;
  row_comparison = row_comparison || more.row_comparison;
  folding = folding || more.folding;
  rowid = rowid || more.rowid;
  other_collation = other_collation || more.other_collation;
}

std::string running_sql(sqlite3* db) {
  std::string all;
  for (sqlite3_stmt* statement : running_statements(db)) {
    const char* sql = sqlite3_sql(statement);
    all += lowered(sql != nullptr ? sql : "") + ';';
  }
  return all;
}

bool runs_a_query(sqlite3* db) {
  const std::vector<sqlite3_stmt*> running = running_statements(db);
  return std::any_of(running.begin(), running.end(),
                     [](sqlite3_stmt* each) { return sqlite3_stmt_readonly(each) != 0; });
}

bool HostFacts::has_plain_patterns(sqlite3* db) {
  if (!plain_patterns_) {
    plain_patterns_ = asking(false, [db] { return patterns_are_built_in(db); });
  }
  return *plain_patterns_;
}

bool HostFacts::has_plain_folding(sqlite3* db) {
  if (!plain_folding_) {
    plain_folding_ = asking(false, [db] { return folding_is_built_in(db); });
  }
  return *plain_folding_;
}

Mentions HostFacts::mentions(sqlite3* db) {
  Mentions found;
  for (sqlite3_stmt* statement : running_statements(db)) {
    const char* sql = sqlite3_sql(statement);
    found.add(sql != nullptr ? Mentions::in(sql) : kAnything);
  }
  return asking(kAnything, [&] {
    if (schemas_.empty()) {
      std::map<std::string, std::optional<Mentions>> schemas;
      for (Statement list(db, "PRAGMA database_list"); list.step();) {
        schemas[std::string(text_or_nothing(list.column(1)))];
      }
      schemas_ = std::move(schemas);
    }
    for (auto& [name, mentions] : schemas_) {
      // A database that no statement is reading plays no part, and reading it would lock it.
      if (name == "temp" || sqlite3_txn_state(db, name.c_str()) > SQLITE_TXN_NONE) {
        mentions = mentions ? mentions : mentions_in_schema(db, name);
        found.add(*mentions);
      }
    }
    return schemas_.empty() ? kAnything : found;
  });
}

}  // namespace legacy::ext
