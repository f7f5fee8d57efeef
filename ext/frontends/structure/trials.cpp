#include "ext/frontends/structure/trials.h"

#include <algorithm>

#include "ext/frontends/structure/canonical.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

bool has_null(std::span<const Cell> values) {
  return std::any_of(values.begin(), values.end(),
                     [](const Cell& cell) { return cell.type == Cell::Type::null; });
}

// Calls `visit(record, values, fingerprint)`.
template <class Visit>
void for_each_key(const Database& database, const KeyColumns& key, Visit visit) {
  std::string bytes;
  for (Query query(database, key.query); query.step();) {
    const std::span<const Cell> values = query.row().subspan(1);
    bytes.clear();
    for (size_t place = 0; place < values.size(); ++place) {
      append_canonical(values[place], key.kinds[place], bytes);
    }
    visit(query.row()[0].integer, values, fingerprint_of(bytes));
  }
}

// The fingerprints of a table's keys, one range of them at a time.
class Prints {
 public:
  // False when all ranges are done. `look` sees the rows in the first pass.
  template <class Look>
  bool read_next(const Database& database, const KeyColumns& key, Look look) {
    if (highest_ == UINT64_MAX && passes_ > 0) {
      return false;
    }
    const uint64_t width = passes_ > 0 ? highest_ - lowest_ : UINT64_MAX;
    lowest_ = passes_ > 0 ? highest_ + 1 : 0;
    highest_ = lowest_ + std::min(width, UINT64_MAX - lowest_);
    prints_.clear();
    for_each_key(database, key, [&](int64_t record, std::span<const Cell> values, uint64_t print) {
      if (passes_ == 0) {
        look(record, values);
      }
      if (covers(print) && !has_null(values)) {
        add(print);
      }
    });
    ++passes_;
    settle();
    return true;
  }

  bool covers(uint64_t print) const { return print >= lowest_ && print <= highest_; }
  bool has_repeats() const { return has_repeats_; }
  size_t size() const { return prints_.size(); }
  std::optional<size_t> find(uint64_t print) const {
    const auto found = std::lower_bound(prints_.begin(), prints_.end(), print);
    return found != prints_.end() && *found == print
               ? std::optional<size_t>(found - prints_.begin())
               : std::nullopt;
  }

 private:
  static constexpr size_t kMost = 12'000'000;

  void add(uint64_t print) {
    prints_.reserve(prints_.size() < kMost / 16 ? 0 : kMost);
    prints_.push_back(print);
    if (prints_.size() == kMost) {
      settle();
      while (prints_.size() > kMost / 2) {
        highest_ = lowest_ + (highest_ - lowest_) / 2;
        prints_.erase(std::upper_bound(prints_.begin(), prints_.end(), highest_), prints_.end());
      }
    }
  }

  void settle() {
    std::sort(prints_.begin(), prints_.end());
    const auto end = std::unique(prints_.begin(), prints_.end());
    has_repeats_ = has_repeats_ || end != prints_.end();
    prints_.erase(end, prints_.end());
  }

  std::vector<uint64_t> prints_;
  uint64_t lowest_ = 0;
  uint64_t highest_ = UINT64_MAX;
  size_t passes_ = 0;
  bool has_repeats_ = false;
};

bool is_blank(const Cell& cell) {
  std::string scratch;
  return (cell.type == Cell::Type::text && cell.bytes.empty()) ||
         fewest_digits(cell, scratch) == "0";
}

}  // namespace

void Offenders::add(int64_t record, std::span<const Cell> values) {
  constexpr size_t kLongestValue = 30;
  if (count++ >= kShown) {
    return;
  }
  std::vector<std::string> shown;
  for (const Cell& cell : values) {
    std::string scratch;
    const std::string text = shortened(plain_text(cell), kLongestValue);
    shown.push_back(cell.type == Cell::Type::null  ? "NULL"
                    : fewest_digits(cell, scratch) ? text
                                                   : enclosed(text, '\''));
  }
  first.push_back(std::to_string(record) + (shown.empty() ? "" : " (" + joined(shown) + ')'));
}

std::string Offenders::words() const {
  return legacy::concat(counted(count, "row"), count > first.size() ? ", such as" : ":",
                        first.size() > 1 ? " records " : " record ", joined(first));
}

std::string RelationTrial::words() const {
  return "there is no parent for " + orphans.words() +
         (blank == 0
              ? ""
              : legacy::concat("; ", "in ",
                               blank == orphans.count ? "each" : legacy::concat(blank, " of them"),
                               " the value is 0 or '', as old programs write for no parent"));
}

KeyColumns::KeyColumns(const AppTable& table, const std::vector<size_t>& columns)
    : query("SELECT _rowid_") {
  for (const size_t column : columns) {
    query += ", " + enclosed(table.fields[column].name, '"');
    kinds.push_back(table.fields[column].kind);
  }
  query += " FROM " + enclosed(table.schema, '"') + '.' + enclosed(table.name, '"');
}

KeyTrial try_key(const Database& database, const KeyColumns& key) {
  KeyTrial trial;
  const auto look = [&](int64_t record, std::span<const Cell> values) {
    if (has_null(values)) {
      trial.with_null.add(record, {});
    }
    if (std::any_of(values.begin(), values.end(), [](const Cell& cell) {
          return cell.type == Cell::Type::text && cell.bytes.starts_with(' ');
        })) {
      trial.padded.add(record, values);
    }
  };
  for (Prints prints; prints.read_next(database, key, look);) {
    if (!prints.has_repeats()) {
      continue;
    }
    std::vector<bool> seen(prints.size());
    for_each_key(database, key, [&](int64_t record, std::span<const Cell> values, uint64_t print) {
      if (const std::optional<size_t> place = prints.find(print)) {
        if (seen[*place]) {
          trial.repeated.add(record, values);
        }
        seen[*place] = true;
      }
    });
  }
  return trial;
}

RelationTrial try_relation(const Database& database, const KeyColumns& child,
                           const KeyColumns& parent) {
  RelationTrial trial;
  for (Prints prints; prints.read_next(database, parent, [](int64_t, std::span<const Cell>) {});) {
    for_each_key(database, child,
                 [&](int64_t record, std::span<const Cell> values, uint64_t print) {
                   if (prints.covers(print) && !has_null(values) && !prints.find(print)) {
                     trial.orphans.add(record, values);
                     trial.blank += std::all_of(values.begin(), values.end(), is_blank) ? 1 : 0;
                   }
                 });
  }
  return trial;
}

}  // namespace frontend
