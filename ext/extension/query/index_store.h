#pragma once

#include <list>
#include <memory>

#include "ext/extension/query/auto_index.h"

namespace legacy::ext {

// For a table whose records are hard to reach: going to so many costs a good part of a scan.
uint32_t jumps_worth_a_copy(Table& table);

// The indexes of one snapshot. It decides when one is worth building, and which to drop for room.
class IndexStore {
 public:
  struct Request {
    const IndexShape& shape;
    std::span<const Condition* const> others;  // the conditions that the shape does not serve
    const ColumnSet& columns;
    // How many like requests are answered by a scan before an index is built.
    uint32_t patience = 1;
  };

  // Null until it is built, if there is no room, or if a key cannot be read.
  std::shared_ptr<const AutoIndex> find(Table& table, const Request& request,
                                        const QueryContext& context);

  uint64_t revision() const { return revision_; }
  // Drops all indexes unless they were built at this revision of the table.
  void keep_only(uint64_t revision);

 private:
  // What has been asked of one shape of index.
  struct ShapeHistory {
    void note(const Request& request);
    bool is_steady(const Condition& condition) const;

    IndexShape shape;
    uint32_t asked = 0;
    bool impossible = false;
    bool had_partial = false;
    bool is_comparing = false;
    std::vector<Condition> last_others;
    ColumnSet missed_columns;
  };

  static AutoIndex::Design design_for(const Request& request, const ShapeHistory& history,
                                      bool narrows);
  bool should_narrow(const AutoIndex& index, const Request& request, Table& table);
  ShapeHistory& history_of(const IndexShape& shape);
  std::shared_ptr<const AutoIndex> build(Table& table, const Request& request, bool narrows,
                                         const QueryContext& context);
  uint64_t bytes_in_use() const;
  void make_room(uint64_t wanted, uint64_t limit);

  std::list<std::shared_ptr<const AutoIndex>> indexes_;  // the last used is first
  std::vector<ShapeHistory> histories_;
  uint64_t revision_ = 0;
};

}  // namespace legacy::ext
