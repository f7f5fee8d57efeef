#include "decoders/formats/dbf/index/verify.h"

#include <bit>
#include <set>

#include "decoders/base/crc32.h"
#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/index/sort_order.h"

namespace legacy::dbf {
namespace {

using State = TagVerdict::State;

// Equal for equal sets of entries in any order, so that both sides can be read from end to end.
struct EntrySum {
  void add(std::string_view entry) {
    ++count;
    hashes += std::hash<std::string_view>()(entry);
    if constexpr (sizeof(size_t) < sizeof hashes) {
      hashes += uint64_t{crc32(ByteView(entry))} << 32;
    }
  }
  bool operator==(const EntrySum&) const = default;

  uint64_t count = 0;
  uint64_t hashes = 0;
};

struct StoredEntries {
  EntrySum sum;
  bool is_in_order = true;
  bool has_plain_keys_reversed = false;  // which few national orders would do
  bool repeats_a_key = false;
};

StoredEntries survey(IndexFile& file, PageClaims& claims, const Tag& tag) {
  StoredEntries stored;
  std::string last;
  file.walk(tag, claims, [&](std::string_view entry) {
    may_stop_at(stored.sum.count);
    if (!last.empty()) {
      const int order = key_of_entry(last).compare(key_of_entry(entry));
      stored.repeats_a_key = stored.repeats_a_key || order == 0;
      if (order != 0 ? (order > 0) != tag.stored_descending
                     : tag.kind != IndexKind::ntx && last > entry) {
        stored.is_in_order = false;
        stored.has_plain_keys_reversed =
            stored.has_plain_keys_reversed ||
            doubt_about(key_of_entry(last), key_of_entry(entry)) == SortOrder::Doubt::none;
      }
    }
    stored.sum.add(last = entry);
  });
  return stored;
}

HabitMask habits_giving(const EntrySum& stored, TagKeys& keys, Records& records,
                        uint64_t& expected_count) {
  std::vector<EntrySum> sums(keys.habits().size());
  std::string entry;
  records.for_each([&](ByteView record, uint32_t number) {
    for (size_t index = 0; index < sums.size(); ++index) {
      keys.make(keys.habits()[index], record, number, entry);
      if (!entry.empty()) {
        sums[index].add(entry);
      }
    }
  });
  expected_count = sums[0].count;
  HabitMask mask = 0;
  for (size_t index = 0; index < sums.size(); ++index) {
    mask |= static_cast<HabitMask>(sums[index] == stored ? 1 << index : 0);
  }
  return mask;
}

// Goes to the record of each stored entry, which is slower. Returns how many the best habits
// explain.
uint64_t count_right_entries(IndexFile& file, TagKeys& keys, Records& records,
                             HabitMask& best_habits) {
  std::vector<uint64_t> right(keys.habits().size());
  std::string expected;
  PageClaims claims;
  file.walk(keys.tag(), claims, [&](std::string_view entry) {
    const uint32_t number = number_of_entry(entry);
    may_stop();
    for (size_t index = 0; index < right.size() && number >= 1 && number <= records.count();
         ++index) {
      keys.make(keys.habits()[index], records.at(number), number, expected);
      right[index] += expected == entry ? 1 : 0;
    }
  });
  const uint64_t most = *std::max_element(right.begin(), right.end());
  best_habits = 0;
  for (size_t index = 0; index < right.size(); ++index) {
    best_habits |= static_cast<HabitMask>(right[index] == most ? 1 << index : 0);
  }
  return most;
}

// The habits by which some record has one of the stored keys, though perhaps not the record that is
// stored with it. A blank key shows nothing.
HabitMask habits_borne_out(IndexFile& file, TagKeys& keys, Records& records) {
  constexpr size_t kMostKeys = 10'000;
  std::set<std::string, std::less<>> stored;
  PageClaims claims;
  file.walk(keys.tag(), claims, [&](std::string_view entry) {
    may_stop();
    if (stored.size() < kMostKeys && !trimmed(key_of_entry(entry)).empty()) {
      stored.emplace(key_of_entry(entry));
    }
  });
  HabitMask mask = 0;
  std::string entry;
  records.for_each([&](ByteView record, uint32_t number) {
    for (size_t index = 0; index < keys.habits().size(); ++index) {
      keys.make(keys.habits()[index], record, number, entry);
      mask |= static_cast<HabitMask>(
          !entry.empty() && stored.contains(key_of_entry(entry)) ? 1 << index : 0);
    }
  });
  return mask;
}

// Null unless the stored keys differ from ours only where ours are in doubt.
const char* doubt_behind_mismatch(IndexFile& file, TagKeys& keys, Records& records,
                                  HabitMask best) {
  const Habits habits = keys.habits().at(static_cast<size_t>(std::countr_zero(best)));
  const char* doubt = nullptr;
  bool is_wrong = false;
  std::string expected;
  PageClaims claims;
  file.walk(keys.tag(), claims, [&](std::string_view entry) {
    const uint32_t number = number_of_entry(entry);
    may_stop();
    is_wrong = is_wrong || number < 1 || number > records.count();
    if (const char* own =
            is_wrong ? nullptr : keys.make(habits, records.at(number), number, expected);
        !is_wrong && expected != entry) {
      is_wrong = own == nullptr;
      doubt = own;
    }
  });
  return is_wrong ? nullptr : doubt;
}

TagVerdict unproven(const char* reason) {
  return {.state = State::unsupported, .reason = reason, .needs_program = true};
}

TagVerdict verdict_on_disorder(IndexFile& file, TagKeys& keys, Records& records,
                               const StoredEntries& stored) {
  if (keys.is_text() && keys.tag().collation.empty()) {
    if (!stored.has_plain_keys_reversed || holds_just_the_records(file, keys, records)) {
      return {State::unsupported,
              "its keys are not in the order of their bytes, but probably in a national sort "
              "order"};
    }
    if (!keys.scope().program) {
      return unproven(
          "it does not match the table, and is out of order, so it is damaged or in a national "
          "sort order");
    }
  }
  return {State::faulty, "is damaged: its keys are out of order"};
}

}  // namespace

// Ordinary editing leaves keys out of a unique tag, so there only what it does hold must be right.
TagVerdict verify_tag(IndexFile& file, PageClaims& claims, TagKeys& keys, Records& records) {
  const Tag& tag = keys.tag();
  StoredEntries stored;
  try {
    stored = survey(file, claims, tag);
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged) {
      throw;
    }
    return {State::faulty, concat("is damaged: ", error.what())};
  }
  if (!stored.is_in_order) {
    return verdict_on_disorder(file, keys, records, stored);
  }
  uint64_t expected = 0;
  if (stored.sum.count == 0 && keys.why_unproven() != nullptr) {
    return {State::unsupported, keys.why_unproven()};
  }
  TagVerdict verdict;
  verdict.habits = tag.unique ? 0 : habits_giving(stored.sum, keys, records, expected);
  if (verdict.habits != 0) {
    return verdict;
  }
  const uint64_t right = count_right_entries(file, keys, records, verdict.habits);
  if (tag.unique && right == stored.sum.count && !stored.repeats_a_key) {
    return verdict;
  }
  if (tag.may_be_partial) {
    return {State::unsupported, "it does not match the table, and may have been filled by hand"};
  }
  if (right == 0 && stored.sum.count > 0 && records.count() > 0 && keys.is_open_to_doubt()) {
    const HabitMask borne_out = habits_borne_out(file, keys, records);
    if (borne_out == 0 && keys.why_unproven() != nullptr) {
      return {State::unsupported, keys.why_unproven()};
    }
    if (borne_out == 0 && !keys.scope().program) {
      return unproven(
          "none of its keys is what its expression seems to give, so it may be stale, or its "
          "program may compute keys in another way");
    }
    verdict.habits = borne_out != 0 ? borne_out : verdict.habits;
  }
  if (const char* doubt = doubt_behind_mismatch(file, keys, records, verdict.habits)) {
    return {.state = State::unsupported,
            .reason = concat("its keys cannot be computed for certain: ", doubt),
            .needs_program = doubt == kProgramsDiffer && !keys.scope().program};
  }
  verdict.state = State::faulty;
  verdict.reason = concat("is stale: of its ", stored.sum.count, " entries ",
                          stored.sum.count - right, " are wrong");
  verdict.reason += expected > right ? concat(", and it lacks ", expected - right) : "";
  return verdict;
}

void sample_entries(IndexFile& file, TagKeys& keys, Records& records, EntrySample& sample) {
  constexpr uint64_t kMostSampled = 32;
  struct Enough {};
  uint64_t sampled = 0;
  std::string expected;
  PageClaims claims;
  try {
    file.walk(keys.tag(), claims, [&](std::string_view entry) {
      const uint32_t number = number_of_entry(entry);
      const auto explains = [&](Habits habits) {
        keys.make(habits, records.at(number), number, expected);
        return expected == entry;
      };
      ++sample.entries;
      sample.right += number >= 1 && number <= records.count() &&
                              std::any_of(keys.habits().begin(), keys.habits().end(), explains)
                          ? 1
                          : 0;
      if (++sampled == kMostSampled) {
        throw Enough();  // NOLINT(hicpp-exception-baseclass)
      }
    });
  } catch (const Enough&) {
    return;
  }
}

bool differs_only_in_doubt(IndexFile& file, TagKeys& keys, Records& records) {
  HabitMask best = 0;
  count_right_entries(file, keys, records, best);
  return doubt_behind_mismatch(file, keys, records, best) != nullptr;
}

bool holds_just_the_records(IndexFile& file, TagKeys& keys, Records& records) {
  PageClaims claims;
  const EntrySum stored = survey(file, claims, keys.tag()).sum;
  if (uint64_t expected = 0; !keys.tag().unique || stored.count == 0) {
    return habits_giving(stored, keys, records, expected) != 0;
  }
  HabitMask habits = 0;
  return count_right_entries(file, keys, records, habits) == stored.count;
}

}  // namespace legacy::dbf
