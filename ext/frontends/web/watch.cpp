#include "ext/frontends/web/watch.h"

namespace frontend {

void Watch::start(const Database& database) { sqlite3_set_authorizer(database.get(), hear, this); }

int Watch::hear(void* hearer, int action, const char* first, const char* second, const char* schema,
                const char* view) noexcept try {
  Watch& self = *static_cast<Watch*>(hearer);
  const auto unless_guarded = [&](std::string_view in, std::string_view table) {
    return in == "main" && self.guarded.contains(table) ? SQLITE_DENY : SQLITE_OK;
  };
  if (action == SQLITE_READ) {
    self.read.insert(first);
  }
  if (view != nullptr) {
    self.read.insert(view);
  }
  return action == SQLITE_DROP_VTABLE   ? unless_guarded(schema, first)
         : action == SQLITE_ALTER_TABLE ? unless_guarded(first, second)
                                        : SQLITE_OK;
} catch (const std::exception&) {
  return SQLITE_DENY;
}

}  // namespace frontend
