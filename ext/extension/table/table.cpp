#include "ext/extension/table/table.h"

#include "ext/extension/host/reconnecting.h"
#include "ext/extension/host/sqlite_error.h"

namespace legacy::ext {

VirtualTable::VirtualTable(const Registration<Format>& module,
                           std::span<const char* const> arguments, bool creating)
    : sqlite3_vtab{},
      origin_(module, arguments),
      declaration_(origin_, creating),
      snapshots_(origin_, declaration_),
      writer_(origin_, declaration_, snapshots_) {
  try {
    open(arguments, creating);
  } catch (const Error& error) {
    writer_.abandon();
    if (creating || is_preparing_select(connection().db)) {
      throw;
    }
    declaration_.declare_stand_in(error);
  } catch (...) {
    writer_.abandon();
    throw;
  }
}

VirtualTable::~VirtualTable() {
  std::erase(connection().planned, this);
  sqlite3_free(zErrMsg);
}

void VirtualTable::open(std::span<const char* const> arguments, bool creating) {
  const std::string doubt = origin_.find(arguments, creating);
  if (creating && options().writable()) {
    writer_.join_by_creation();
  }
  try {
    declaration_.declare(snapshots_.open(!creating));
  } catch (const Error& error) {
    throw error.followed_by(doubt);
  }
  origin_.remember(creating);
}

int VirtualTable::plan(sqlite3_index_info* info) {
  connection().facts.forget();
  if (auto& planned = connection().planned; planned.empty() || planned.back() != this) {
    std::erase(planned, this);
    planned.push_back(this);
  }
  const int number =
      planner_.plan(info, declaration_.is_stand_in() ? nullptr : &snapshots_.for_planning(),
                    options().index_limit);
  snapshots_.end_planning();
  return number;
}

void VirtualTable::sync() {
  // A ROLLBACK TO that undid the CREATE is not passed on, but leaves another instance in our place.
  if (origin_.is_in_doubt()) {
    try {
      const Statement scan = connection().prepare("SELECT 1 FROM " + origin_.qualified_name());
      outlived_transaction_ = connection().planned == std::vector{this};
    } catch (const SqliteError&) {
      outlived_transaction_ = false;
    }
  }
  writer_.sync();
}

void VirtualTable::commit() noexcept {
  std::exchange(outlived_transaction_, false) ? origin_.settle(true) : origin_.leave_in_doubt();
  writer_.commit();
}

void VirtualTable::rollback() noexcept {
  origin_.settle(false);
  writer_.rollback();
}

}  // namespace legacy::ext
