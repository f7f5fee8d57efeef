#include "ext/extension/query/index_store.h"

#include <algorithm>
#include <utility>

namespace legacy::ext {
namespace {

bool serves(const AutoIndex& index, const IndexStore::Request& request) {
  const AutoIndex::Design& design = index.design();
  return design.shape == request.shape && design.columns.covers(request.columns) &&
         std::all_of(design.filters.begin(), design.filters.end(), [&](const Condition& filter) {
           return std::any_of(request.others.begin(), request.others.end(),
                              [&](const Condition* other) { return other->is_same_as(filter); });
         });
}

// Going to the table for what the copies lack has cost a good part of what copying it would.
bool misses_too_often(const AutoIndex& index, Table& table) {
  const RowCopies* copies = index.copies();
  return copies != nullptr && copies->missed_rows() > 0 &&
         static_cast<double>(copies->missed_rows()) >= jumps_worth_a_copy(table);
}

}  // namespace

uint32_t jumps_worth_a_copy(Table& table) {
  const Reach reach = table.reach();
  return static_cast<uint32_t>(
      std::clamp(static_cast<double>(table.record_count()) * reach.next / reach.any / 4, 8.0, 1e6));
}

// The first index of a shape holds only the rows that pass the query's unchanging conditions, which
// makes it little dearer than a scan. If that does not serve, the next holds all, but for the
// constants of a join on a table that is hard to reach: its copies might not fit otherwise.
AutoIndex::Design IndexStore::design_for(const Request& request, ShapeHistory& history) {
  AutoIndex::Design design{request.shape, {}, request.columns};
  design.columns.add(history.missed_columns);
  for (const Condition* other : request.others) {
    const bool is_steady =
        other->is_constant() ||
        std::any_of(history.last_others.begin(), history.last_others.end(),
                    [&](const Condition& last) { return last.is_same_as(*other); });
    if (history.had_partial ? request.patience == 0 && other->is_constant() : is_steady) {
      design.filters.push_back(*other);
    }
  }
  return design;
}

std::shared_ptr<const AutoIndex> IndexStore::find(Table& table, const Request& request,
                                                  const QueryContext& context) {
  const auto found = std::find_if(indexes_.begin(), indexes_.end(),
                                  [&](const auto& index) { return serves(*index, request); });
  if (found != indexes_.end() && !misses_too_often(**found, table)) {
    indexes_.splice(indexes_.begin(), indexes_, found);
    return indexes_.front();
  }
  auto history = std::find_if(histories_.begin(), histories_.end(), [&](const ShapeHistory& each) {
    return each.shape == request.shape;
  });
  history = history != histories_.end() ? history : histories_.insert(history, {request.shape});
  if (found != indexes_.end()) {
    history->missed_columns.add((*found)->copies()->missed_columns());
    history->asked = request.patience;
    indexes_.erase(found);
  }
  const uint64_t least = AutoIndex::bytes_for(table.record_count());
  if (history->asked++ < request.patience || history->impossible ||
      least > context.index_limit - bytes_in_use()) {
    history->last_others.clear();
    for (const Condition* other : request.others) {
      history->last_others.push_back(*other);
    }
    return nullptr;
  }
  // How much the copies will take is not known, so they get all the room that there is.
  const uint64_t wanted = table.reach().is_direct() ? least : context.index_limit - bytes_in_use();
  make_room(least, context.index_limit);
  try {
    indexes_.push_front(
        std::make_shared<AutoIndex>(table, design_for(request, *history), wanted - least, context));
  } catch (const Error& error) {
    if (error.fault() == Fault::io) {
      throw;
    }
    history->impossible = true;  // a scan meets the same error only if the query reaches that cell
    return nullptr;
  }
  std::shared_ptr<const AutoIndex> built = indexes_.front();
  history->asked = 0;
  const std::vector<Condition>& filters = built->design().filters;
  history->had_partial = history->had_partial || !filters.empty();
  make_room(0, context.index_limit);
  return built;
}

// Of the indexes that a cursor holds, which cannot be dropped.
uint64_t IndexStore::bytes_in_use() const {
  uint64_t bytes = 0;
  for (const auto& index : indexes_) {
    bytes += index.use_count() > 1 ? index->bytes() : 0;
  }
  return bytes;
}

void IndexStore::make_room(uint64_t wanted, uint64_t limit) {
  uint64_t bytes = wanted + bytes_in_use();
  std::erase_if(indexes_, [&](const auto& index) {
    bytes += index.use_count() > 1 ? 0 : index->bytes();
    return index.use_count() == 1 && bytes > limit;
  });
}

void IndexStore::keep_only(uint64_t revision) {
  if (std::exchange(revision_, revision) != revision) {
    indexes_.clear();
    histories_.clear();
  }
}

}  // namespace legacy::ext
