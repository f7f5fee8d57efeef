#include "ext/extension/query/index_store.h"

#include <algorithm>
#include <utility>

namespace legacy::ext {
namespace {

bool is_among(const std::vector<Condition>& conditions, const Condition& wanted) {
  return std::any_of(conditions.begin(), conditions.end(),
                     [&](const Condition& each) { return each.is_same_as(wanted); });
}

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

void IndexStore::ShapeHistory::note(const Request& request) {
  last_others.clear();
  for (const Condition* other : request.others) {
    last_others.push_back(*other);
  }
}

bool IndexStore::ShapeHistory::is_steady(const Condition& condition) const {
  return condition.is_constant() || is_among(last_others, condition);
}

// The first index of a shape holds only the rows that pass the query's unchanging conditions, which
// makes it little dearer than a scan. If that does not serve, the next holds all, but for the
// constants of a join on a table that is hard to reach, which keep its copies few.
AutoIndex::Design IndexStore::design_for(const Request& request, const ShapeHistory& history,
                                         bool narrows) {
  AutoIndex::Design design{request.shape, {}, request.columns};
  design.columns.add(history.missed_columns);
  for (const Condition* other : request.others) {
    if (history.had_partial && !narrows ? request.patience == 0 && other->is_constant()
                                        : history.is_steady(*other)) {
      design.filters.push_back(*other);
    }
  }
  return design;
}

// Where keys repeat, an index may give the same rows again and again for a condition to drop. Once
// it has given a few tables' worth, two requests in a row show whether that condition stays the
// same.
bool IndexStore::should_narrow(const AutoIndex& index, const Request& request, Table& table) {
  constexpr uint64_t kTablesWorthAnIndex = 4;
  if (request.others.size() <= index.design().filters.size() ||
      index.found() <= kTablesWorthAnIndex * table.record_count()) {
    return false;
  }
  ShapeHistory& history = history_of(request.shape);
  if (!std::exchange(history.is_comparing, true)) {
    history.note(request);
    return false;
  }
  history.is_comparing = false;
  index.forget_found();
  return std::any_of(request.others.begin(), request.others.end(), [&](const Condition* other) {
    return history.is_steady(*other) && !is_among(index.design().filters, *other);
  });
}

IndexStore::ShapeHistory& IndexStore::history_of(const IndexShape& shape) {
  const auto found = std::find_if(histories_.begin(), histories_.end(),
                                  [&](const ShapeHistory& each) { return each.shape == shape; });
  return found != histories_.end() ? *found : histories_.emplace_back(ShapeHistory{shape});
}

std::shared_ptr<const AutoIndex> IndexStore::find(Table& table, const Request& request,
                                                  const QueryContext& context) {
  // Of those that serve, the one with the most filters holds the fewest rows.
  auto found = indexes_.end();
  for (auto each = indexes_.begin(); each != indexes_.end(); ++each) {
    if ((found == indexes_.end() ||
         (*each)->design().filters.size() > (*found)->design().filters.size()) &&
        serves(**each, request)) {
      found = each;
    }
  }
  if (found == indexes_.end()) {
    ShapeHistory& history = history_of(request.shape);
    auto built =
        history.asked++ < request.patience ? nullptr : build(table, request, false, context);
    if (!built) {
      history.note(request);
    }
    return built;
  }
  indexes_.splice(indexes_.begin(), indexes_, found);
  std::shared_ptr<const AutoIndex> index = indexes_.front();
  if (misses_too_often(*index, table)) {
    history_of(request.shape).missed_columns.add(index->copies()->missed_columns());
    index.reset();
    indexes_.pop_front();
    return build(table, request, false, context);
  }
  auto narrower =
      should_narrow(*index, request, table) ? build(table, request, true, context) : nullptr;
  return narrower ? narrower : index;
}

std::shared_ptr<const AutoIndex> IndexStore::build(Table& table, const Request& request,
                                                   bool narrows, const QueryContext& context) {
  ShapeHistory& history = history_of(request.shape);
  const uint64_t least = AutoIndex::bytes_for(table.record_count());
  const uint64_t room = context.index_limit - std::min(bytes_in_use(), context.index_limit);
  if (history.impossible || least > room) {
    return nullptr;
  }
  make_room(least, context.index_limit);
  try {
    // How much the copies will take is not known, so they get all the room that there is.
    indexes_.push_front(std::make_shared<AutoIndex>(table, design_for(request, history, narrows),
                                                    room - least, context));
  } catch (const Error& error) {
    if (error.fault() == Fault::io) {
      throw;
    }
    history.impossible = true;  // a scan meets the same error only if the query reaches that cell
    return nullptr;
  }
  std::shared_ptr<const AutoIndex> built = indexes_.front();
  history.asked = 0;
  history.had_partial = history.had_partial || !built->design().filters.empty();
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
  constexpr size_t kMostIndexes = 32;
  uint64_t bytes = wanted + bytes_in_use();
  size_t count = 0;
  std::erase_if(indexes_, [&](const auto& index) {
    bytes += index.use_count() > 1 ? 0 : index->bytes();
    return (++count > kMostIndexes || bytes > limit) && index.use_count() == 1;
  });
}

void IndexStore::keep_only(uint64_t revision) {
  if (std::exchange(revision_, revision) != revision) {
    indexes_.clear();
    histories_.clear();
  }
}

}  // namespace legacy::ext
