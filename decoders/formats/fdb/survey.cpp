#include "decoders/formats/fdb/survey.h"

#include "decoders/base/interrupt.h"
#include "decoders/base/limits.h"
#include "decoders/formats/fdb/hash.h"

namespace legacy::fdb {
namespace {

constexpr uint32_t kNodeBytes = 8;
// The walk waits on memory. Where rows lie in its order, fetching this far ahead hides the wait.
constexpr size_t kLookAhead = 4096;

class Walk {
 public:
  Walk(Survey& survey, const Source& file, const StoredTable& table, const Report& report,
       bool report_misplaced)
      : survey_(survey),
        table_(table),
        report_(report),
        report_misplaced_(report_misplaced),
        buckets_(file),
        nodes_(file),
        rows_(file),
        cells_(file),
        keys_(file),
        size_(buckets_.size()),
        column_count_(table.columns.size()),
        key_tag_(table.columns.empty() ? Tag::nothing : table.columns[0].tag) {}

  void run() {
    const uint64_t present = std::min<uint64_t>(
        table_.bucket_count, (size_ - std::min<uint64_t>(table_.buckets, size_)) / 4);
    survey_.keys_in_place = is_hashed(key_tag_) && present == table_.bucket_count;
    if (present < table_.bucket_count) {
      say(report_, Severity::error, "only ", present, " of the table's ", table_.bucket_count,
          " buckets lie inside the file");
    }
    visited_.resize(
        present == 0 ? 0
                     : static_cast<size_t>(std::min<uint64_t>(size_, kNone) / kNodeBytes / 64 + 1));
    survey_.bucket_starts.reserve(static_cast<size_t>(present + 1));
    survey_.cells.reserve(static_cast<size_t>(std::min(present * 4, size_ / 16)));
    for (uint32_t bucket = 0; bucket < present; ++bucket) {
      survey_.bucket_starts.push_back(static_cast<uint32_t>(survey_.cells.size()));
      walk_chain(bucket, buckets_.at(table_.buckets + uint64_t{bucket} * 4, 4).le<uint32_t>(0));
    }
    survey_.bucket_starts.push_back(static_cast<uint32_t>(survey_.cells.size()));
    buckets_.verify();
  }

 private:
  void walk_chain(uint32_t bucket, uint32_t node) {
    while (node != kNone) {
      may_stop_at(survey_.cells.size());
      if (!fits(node, kNodeBytes)) {
        return damage(bucket, "leads past the end of the file, to offset ", node);
      }
      // Nodes do not overlap, so one bit for every eight bytes tells them apart.
      uint64_t& word = visited_[node / kNodeBytes / 64];
      const uint64_t bit = uint64_t{1} << (node / kNodeBytes % 64);
      if ((word & bit) != 0) {
        return damage(bucket, "loops or joins another at offset ", node);
      }
      word |= bit;
      const ByteView bytes = nodes_.at(node, kNodeBytes);
      for (const size_t cache_line : {0U, 64U, 128U}) {
        prefetch(bytes, kLookAhead + cache_line);
      }
      if (const auto row = bytes.le<uint32_t>(0); row != kNone) {
        add_row(bucket, row);
      }
      node = bytes.le<uint32_t>(4);
    }
  }

  void add_row(uint32_t bucket, uint32_t row) {
    if (!fits(row, 8)) {
      return damage(bucket, "has a row past the end of the file, at offset ", row);
    }
    const ByteView bytes = rows_.at(row, 8);
    const uint32_t cells = column_count_ == 0 ? 0 : bytes.le<uint32_t>(4);
    const auto cell_count = bytes.le<uint32_t>(0);
    if (cell_count < column_count_ || !fits(cells, column_count_ * kCellBytes)) {
      return damage(bucket, "has a row that lacks cells, at offset ", row);
    }
    if ((survey_.keys_in_place || (report_misplaced_ && is_hashed(key_tag_))) &&
        !is_in_place(cells_.at(cells, kCellBytes), bucket)) {
      misplaced(static_cast<Tag>(cells_.at(cells, 4).le<uint32_t>(0)), bucket);
    }
    survey_.has_surplus_cells = survey_.has_surplus_cells || cell_count > column_count_;
    survey_.cells.push_back(cells);
  }

  bool is_in_place(ByteView cell, uint32_t bucket) {
    const auto tag = static_cast<Tag>(cell.le<uint32_t>(0));
    const auto payload = cell.le<uint32_t>(4);
    if (tag == Tag::int32 && key_tag_ == Tag::int32) {
      return bucket_of(payload, table_.bucket_count) == bucket;
    }
    return tag == Tag::nothing || (tag == key_tag_ && is_other_key_in_place(payload, bucket));
  }

  [[gnu::noinline]] bool is_other_key_in_place(uint32_t payload, uint32_t bucket) {
    const auto belongs = [&](uint32_t hash) {
      return bucket_of(hash, table_.bucket_count) == bucket;
    };
    if (key_tag_ == Tag::boolean || key_tag_ == Tag::uint32) {
      return belongs(key_tag_ == Tag::boolean ? std::min(payload, 1U) : payload);
    }
    if (payload == kNone) {
      return true;
    }
    if (key_tag_ == Tag::int64) {
      return fits(payload, 8) && belongs(keys_.at(payload, 4).le<uint32_t>(0));
    }
    // Rows may share one long text, so hashing is bounded; longer keys make the table unhashed.
    const ByteView stored = keys_.up_to(payload, kMaxNameBytes);
    const ByteView key = stored.until('\0');
    return key.size() < stored.size() && (belongs(text_hash(key, LastByte::is_unsigned)) ||
                                          belongs(text_hash(key, LastByte::is_signed)));
  }

  bool fits(uint64_t offset, uint64_t length) const { return offset + length <= size_; }

  [[gnu::cold]] void misplaced(Tag tag, uint32_t bucket) {
    survey_.keys_in_place = false;
    // Where a key of another type than its column belongs is not known.
    if (report_misplaced_ && tag == key_tag_) {
      report_(
          {Severity::warning,
           concat("the key is in the wrong bucket (", bucket,
                  "); queries here find the row, but the game will not until the file is rebuilt"),
           survey_.cells.size(),
           {}});
    }
  }

  [[gnu::cold]] void damage(uint32_t bucket, const char* what, uint32_t offset) {
    buckets_.verify();
    say(report_, Severity::error, "the chain of bucket ", bucket, ' ', what, offset);
  }

  Survey& survey_;
  const StoredTable& table_;
  const Report& report_;
  bool report_misplaced_;
  // Without a mapping each has its own window, as each kind of thing tends to lie in its own place.
  Reader buckets_, nodes_, rows_, cells_, keys_;
  uint64_t size_;
  uint64_t column_count_;
  Tag key_tag_;
  std::vector<uint64_t> visited_;
};

}  // namespace

bool is_hashed(Tag tag) {
  return tag == Tag::int32 || tag == Tag::uint32 || tag == Tag::boolean || tag == Tag::int64 ||
         is_text(tag);
}

Survey::Survey(const Source& file, const StoredTable& table, const Report& report,
               bool report_misplaced) {
  Walk(*this, file, table, report, report_misplaced).run();
}

}  // namespace legacy::fdb
