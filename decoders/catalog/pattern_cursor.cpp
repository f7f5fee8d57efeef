#include "decoders/catalog/pattern_cursor.h"

#include <algorithm>
#include <deque>

#include "decoders/contract/fast_path.h"
#include "decoders/streams/workers.h"

namespace legacy {
namespace {

// Hands on the rows of one file's cursor after another.
class PatternCursor final : public Cursor, public FastPath {
 public:
  explicit PatternCursor(PatternMembers& table) : table_(table), members_(table.members()) {}

  Range batch_around(uint64_t record) override {
    const Range all = enter(record);
    const Range own = present_->cursor->batch_around(record - all.first);
    return all.within({all.first + own.first, all.first + own.end});
  }

  size_t load(Range records, Row* rows) override {
    const uint64_t first = enter(records.first).first;
    open_files_ahead();
    const size_t count = naming_file(member().path, [&] {
      return present_->cursor->load({records.first - first, records.end - first}, rows);
    });
    std::for_each(rows, rows + count, [first](Row& row) { row.record += first; });
    return count;
  }

  Value cell(const Row& row, size_t column) override {
    if (column == present_->open->columns.size()) {
      return Value::of_c_string(member().shown_path);
    }
    return own_column(column) == kAbsent ? Value()
                                         : present_->cursor->cell(own_row(row), own_column(column));
  }

  // The cursor may be in another file by now or, after an error, in none.
  RecordPlace place(uint64_t record) override {
    const Member& holder = members_[index_of(record)];
    return {holder.path, record - holder.records.first};
  }
  void verify() override {
    if (present_) {
      present_->cursor->verify();
    }
  }

  void expect_scan(std::span<const Range> ranges, Workers* workers) override {
    ahead_.clear();
    scan_.assign(ranges.begin(), ranges.end());
    workers_ = workers;
    next_to_open_ = present_ ? present_->index + 1 : 0;
    if (present_) {
      prepare(*present_);
    }
  }

  FastPath* fast_path() override {
    return present_ && present_->cursor->fast_path() != nullptr ? this : nullptr;
  }
  Placement placement() override {
    Placement placement = present_->cursor->fast_path()->placement();
    placement.file_number = files_entered_;
    return placement;
  }
  Storage storage(size_t column) override {
    return own_column(column) == kAbsent
               ? Storage()
               : present_->cursor->fast_path()->storage(own_column(column));
  }
  std::optional<ByteView> stored_text(const Row& row, size_t column) override {
    return present_->cursor->fast_path()->stored_text(own_row(row), own_column(column));
  }

 private:
  using Member = PatternMembers::Member;
  static constexpr size_t kAbsent = PatternMembers::OpenMember::kAbsent;

  // The cursor is last, since it must go first.
  struct Visit {
    size_t index = 0;
    std::shared_ptr<void> lease;
    std::shared_ptr<const PatternMembers::OpenMember> open;
    std::unique_ptr<Cursor> cursor;
  };

  const Member& member() const { return members_[present_->index]; }
  size_t index_of(uint64_t record) const {
    return static_cast<size_t>(
        std::partition_point(members_.begin(), members_.end() - 1,
                             [&](const Member& each) { return each.records.end <= record; }) -
        members_.begin());
  }
  Row own_row(const Row& row) const { return {row.bytes, row.record - member().records.first}; }
  size_t own_column(size_t column) const {
    return column < present_->open->columns.size() ? present_->open->columns[column] : kAbsent;
  }

  // The first part of the scan that lies in the file, by the file's own numbers.
  Range scanned_part_of(size_t index) const {
    const Range all = members_[index].records;
    const auto found = std::partition_point(
        scan_.begin(), scan_.end(), [&](const Range& each) { return each.end <= all.first; });
    const Range part = found == scan_.end() ? Range() : found->within(all);
    return part.empty() ? Range() : Range{part.first - all.first, part.end - all.first};
  }

  void prepare(Visit& visit) const {
    const Range part = scanned_part_of(visit.index);
    naming_file(members_[visit.index].path, [&] {
      visit.cursor->expect_scan({&part, part.empty() ? 0U : 1U}, workers_);
    });
  }

  std::unique_ptr<Visit> visit(size_t index) const {
    auto visit = std::make_unique<Visit>();
    visit->index = index;
    visit->open = table_.open_member(index, visit->lease);
    visit->cursor = naming_file(members_[index].path, [&] { return visit->open->table->cursor(); });
    prepare(*visit);
    return visit;
  }

  // So that the workers have something to expand. An error waits until the scan comes to its file.
  void open_files_ahead() {
    for (; workers_ != nullptr && next_to_open_ < members_.size() &&
           ahead_.size() < workers_->files_wanted_ahead();
         ++next_to_open_) {
      try {
        if (!scanned_part_of(next_to_open_).empty()) {
          ahead_.push_back(visit(next_to_open_));
        }
      } catch (const Error&) {
        continue;
      }
    }
  }

  // Moves to the file that holds the record, and returns that file's records.
  Range enter(uint64_t record) {
    if (!present_ || record < member().records.first || record >= member().records.end) {
      const size_t index = index_of(record);
      present_.reset();
      if (!ahead_.empty() && ahead_.front()->index == index) {
        present_ = std::move(ahead_.front());
        ahead_.pop_front();
      } else {
        ahead_.clear();
        present_ = visit(index);
        next_to_open_ = index + 1;
      }
      ++files_entered_;
    }
    return member().records;
  }

  PatternMembers& table_;
  std::span<const Member> members_;
  std::unique_ptr<Visit> present_;
  uint64_t files_entered_ = 0;
  std::vector<Range> scan_;
  Workers* workers_ = nullptr;
  std::deque<std::unique_ptr<Visit>> ahead_;
  size_t next_to_open_ = 0;
};

}  // namespace

std::unique_ptr<Cursor> pattern_cursor(PatternMembers& members) {
  return std::make_unique<PatternCursor>(members);
}

}  // namespace legacy
