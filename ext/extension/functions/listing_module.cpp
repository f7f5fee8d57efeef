// The eponymous virtual table behind each table-valued function. Its arguments are two hidden
// columns after the listing's own.
#include <array>
#include <climits>
#include <map>

#include "ext/extension/functions/functions.h"
#include "ext/extension/functions/listings.h"
#include "ext/extension/host/guard.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

std::string declaration_of(const Listing& listing) {
  return concat(listing.columns, ", source HIDDEN, options HIDDEN", listing.hidden_columns);
}

struct ListingTable : sqlite3_vtab {
  // SQLite merges the branches of an OR by rowid, so each path has rowids of its own. The numbers
  // are handed out anew once no cursor is open.
  int64_t first_rowid_for(std::string arguments) {
    return calls.try_emplace(std::move(arguments), static_cast<int64_t>(calls.size()) << 32)
        .first->second;
  }

  Registration<Listing> function;
  std::map<std::string, int64_t> calls;
  size_t open_cursors = 0;
};

ListingTable& table_of(sqlite3_vtab* table) { return *static_cast<ListingTable*>(table); }

struct ListingCursor : sqlite3_vtab_cursor {
  const Registration<Listing>& function() const { return table_of(pVtab).function; }

  void skip_to_row() {
    while (next_row == rows.size()) {
      std::optional<ListingRows> more = source();
      may_stop();
      if (!more) {
        return;
      }
      rows = std::move(*more);
      next_row = 0;
    }
  }

  std::array<OwnedValue, 2> arguments;
  RowSource source;
  ListingRows rows;
  size_t next_row = 0;
  int64_t rowid = 0;
};

ListingCursor& cursor_of(sqlite3_vtab_cursor* cursor) {
  return *static_cast<ListingCursor*>(cursor);
}

int connect(sqlite3* db, void* data, int /*count*/, const char* const* /*arguments*/,
            sqlite3_vtab** table, char** error) {
  return guarded_whole(db, error, [&] {
    const auto& function = *static_cast<Registration<Listing>*>(data);
    require_ok(db,
               sqlite3_declare_vtab(
                   db, concat("CREATE TABLE x(", declaration_of(function.subject), ')').c_str()));
    sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
    *table = new ListingTable{{}, function};
  });
}

int disconnect(sqlite3_vtab* table) {
  delete &table_of(table);
  return SQLITE_OK;
}

int best_index(sqlite3_vtab* table, sqlite3_index_info* info) {
  const int first_hidden = table_of(table).function.subject.column_count();
  int given = 0;
  for (int argument = 0; argument == given && argument < 2; ++argument) {
    bool mentioned = false;
    for (int index = 0; index < info->nConstraint && given == argument; ++index) {
      const auto& constraint = info->aConstraint[index];
      if (constraint.iColumn == first_hidden + argument &&
          constraint.op == SQLITE_INDEX_CONSTRAINT_EQ) {
        mentioned = true;
        if (constraint.usable != 0) {
          info->aConstraintUsage[index] = {++given, 1};
        }
      }
    }
    if (mentioned && given == argument) {
      return SQLITE_CONSTRAINT;  // not in this join order
    }
  }
  // Without the path the plan is one that SQLite tries for a branch of OR, or a mistake.
  info->estimatedCost = given > 0 ? 100 : 1e30;
  info->estimatedRows = 100;
  info->idxNum = static_cast<int>(info->colUsed & INT_MAX);
  return SQLITE_OK;
}

int open(sqlite3_vtab* table, sqlite3_vtab_cursor** cursor) {
  return guarded_whole(table_of(table).function.connection->db, &table->zErrMsg, [&] {
    *cursor = new ListingCursor{};
    ++table_of(table).open_cursors;
  });
}

int close(sqlite3_vtab_cursor* cursor) {
  if (ListingTable& table = table_of(cursor->pVtab); --table.open_cursors == 0) {
    table.calls.clear();
  }
  delete &cursor_of(cursor);
  return SQLITE_OK;
}

int filter(sqlite3_vtab_cursor* base, int columns_in_use, const char* /*description*/, int count,
           sqlite3_value** values) {
  return guarded(cursor_of(base).function().connection->db, &base->pVtab->zErrMsg, [&] {
    ListingCursor& cursor = cursor_of(base);
    cursor = ListingCursor{*base};
    const Listing& listing = cursor.function().subject;
    if (count == 0) {
      fail(Fault::usage, listing.name, " needs ",
           listing.subject != nullptr ? listing.subject : "the path of a file or folder");
    }
    const std::span given(values, static_cast<size_t>(count));
    std::transform(given.begin(), given.end(), cursor.arguments.begin(),
                   [](sqlite3_value* value) { return OwnedValue(value_of(value)); });
    const std::string typed =
        text_argument(values[0], listing.subject != nullptr ? listing.subject : "the path");
    const bool has_options = count > 1 && sqlite3_value_type(values[1]) != SQLITE_NULL;
    cursor.rowid =
        table_of(base->pVtab)
            .first_rowid_for(
                concat(typed, '\0', has_options ? text_argument(values[1], "the options") : ""));
    cursor.source = listing.start(
        {*cursor.function().connection, given, listing, static_cast<uint32_t>(columns_in_use)});
    cursor.skip_to_row();
  });
}

int next(sqlite3_vtab_cursor* base) {
  return guarded(cursor_of(base).function().connection->db, &base->pVtab->zErrMsg, [&] {
    ListingCursor& cursor = cursor_of(base);
    ++cursor.next_row;
    ++cursor.rowid;
    cursor.skip_to_row();
  });
}

int at_end(sqlite3_vtab_cursor* cursor) {
  return cursor_of(cursor).next_row == cursor_of(cursor).rows.size() ? 1 : 0;
}

int column(sqlite3_vtab_cursor* base, sqlite3_context* context, int index) {
  const ListingCursor& cursor = cursor_of(base);
  const std::vector<OwnedValue>& row = cursor.rows[cursor.next_row];
  const auto position = static_cast<size_t>(index);
  const auto visible = static_cast<size_t>(cursor.function().subject.column_count());
  const size_t arguments = cursor.arguments.size();
  if (position >= visible && position < visible + arguments) {
    set_result(context, cursor.arguments[position - visible].get());
  } else if (const size_t own = position < visible ? position : position - arguments;
             own < row.size()) {
    set_result(context, row[own].get());
  }
  return SQLITE_OK;
}

int rowid(sqlite3_vtab_cursor* cursor, sqlite3_int64* rowid) {
  *rowid = cursor_of(cursor).rowid + 1;
  return SQLITE_OK;
}

constexpr sqlite3_module kModule = {
    .xConnect = connect,
    .xBestIndex = best_index,
    .xDisconnect = disconnect,
    .xOpen = open,
    .xClose = close,
    .xFilter = filter,
    .xNext = next,
    .xEof = at_end,
    .xColumn = column,
    .xRowid = rowid,
};

}  // namespace

bool ListingCall::uses(std::string_view column) const {
  const std::string declared = ", " + declaration_of(listing);
  const std::string_view before =
      std::string_view(declared).substr(0, declared.find(concat(", ", column, ' ')));
  return (columns_in_use >> std::ranges::count(before, ',') & 1) != 0;
}

void register_listings(const std::shared_ptr<Connection>& connection) {
  for (const Listing* listing : {&kTablesListing, &kFilesListing, &kColumnsListing, &kCheckListing,
                                 &kIndexesListing, &kRelationsListing, &kCodeListing,
                                 &kTableColumnsListing, &kQueryColumnsListing, &kArraysListing}) {
    if (connection->read_only && listing->subject == nullptr) {
      continue;
    }
    require_ok(connection->db,
               sqlite3_create_module_v2(connection->db, listing->name, &kModule,
                                        new Registration<Listing>{connection, *listing},
                                        Registration<Listing>::destroy));
  }
}

}  // namespace legacy::ext
