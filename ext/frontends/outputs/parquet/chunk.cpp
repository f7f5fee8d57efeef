#include "ext/frontends/outputs/parquet/chunk.h"

#include <cmath>

namespace frontend::parquet {
namespace {

using legacy::ByteView;
using legacy::ColumnKind;

enum ValueEncoding : uint8_t { kPlain = 0, kRuns = 3, kByDictionary = 8 };

constexpr size_t kLengthBytes = 4;
constexpr size_t kRowsInPage = 1 << 14;
constexpr size_t kBytesInPage = 1 << 18;
constexpr size_t kMostEntries = 1 << 15;
constexpr size_t kMostDictionaryBytes = 1 << 19;
constexpr size_t kLongestBound = 1024;

std::string packed_bits(std::string_view truths) {
  std::string bits((truths.size() + 7) / 8, '\0');
  for (size_t place = 0; place < truths.size(); ++place) {
    bits[place / 8] = static_cast<char>(bits[place / 8] | truths[place] << place % 8);
  }
  return bits;
}

}  // namespace

Column::Column(std::string column_name, legacy::StrictType column_type)
    : name(std::move(column_name)), type(column_type) {
  if (type.has_bytes()) {
    physical = kBytes;
    value_bytes = 0;
  } else if (type.kind == ColumnKind::boolean) {
    physical = kBoolean;
    value_bytes = 1;
  } else if (type.kind == ColumnKind::date || type.kind == ColumnKind::time) {
    physical = kInt32;
    value_bytes = 4;
  } else if (type.kind == ColumnKind::real) {
    physical = kDouble;
  } else if (type.precision > legacy::kDigitsInWord) {
    physical = kFixedBytes;
    value_bytes = static_cast<size_t>(std::ceil((type.precision * std::log2(10.0) + 1) / 8));
  }
}

// Times get no type of the older sort, which would say that they are in UTC.
Thrift Column::schema_element() const {
  constexpr int kOptional = 1;
  Thrift element;
  element.i32(1, physical);
  if (physical == kFixedBytes) {
    element.i32(2, static_cast<int64_t>(value_bytes));
  }
  element.i32(3, kOptional).text(4, name);
  const Thrift local_millis = Thrift().flag(1, false).nested(2, Thrift().nested(1, {}));
  switch (type.kind) {
    case ColumnKind::text:
      return element.i32(6, 0).nested(10, Thrift().nested(1, {}));
    case ColumnKind::decimal:
      return element.i32(6, 5)
          .i32(7, type.scale)
          .i32(8, type.precision)
          .nested(10, Thrift().nested(5, Thrift().i32(1, type.scale).i32(2, type.precision)));
    case ColumnKind::date:
      return element.i32(6, 6).nested(10, Thrift().nested(6, {}));
    case ColumnKind::time:
      return element.nested(10, Thrift().nested(7, local_millis));
    case ColumnKind::timestamp:
      return element.nested(10, Thrift().nested(8, local_millis));
    default:
      return element;
  }
}

bool Chunk::add(legacy::Value value, Gzip& gzip) {
  constexpr uint64_t kScatter = 0x9E3779B97F4A7C15;
  if (const std::string_view text = value.bytes();
      value.is_text() && uses_dictionary_ && text.size() <= sizeof(uint64_t)) {
    Recent met{.size = static_cast<uint8_t>(text.size())};
    for (const char c : text) {
      met.bytes = met.bytes << 8 | static_cast<uint8_t>(c);
    }
    Recent& known = recent_[met.bytes * kScatter >> 56];
    if (known.bytes == met.bytes && known.size == met.size) {
      levels_.push_back(1);
      numbers_.push_back(known.number);
      ++values_;
    } else if (!convert(value)) {
      return false;
    } else if (uses_dictionary_) {
      met.number = numbers_.back();
      known = met;
    }
  } else if (!convert(value)) {
    return false;
  }
  if (levels_.size() == kRowsInPage || plain_.size() >= kBytesInPage) {
    end_page(gzip);
  }
  return true;
}

bool Chunk::convert(legacy::Value value) {
  if (value.is_null()) {
    levels_.push_back(0);
    ++nulls_;
  } else if (column_.physical == Column::kBytes) {
    const std::optional<std::string_view> bytes = column_.type.bytes_for(value, scratch_);
    if (!bytes) {
      return false;
    }
    const auto length = static_cast<uint32_t>(bytes->size());
    sized_.resize(std::max(sized_.size(), kLengthBytes + length));
    std::memcpy(sized_.data(), &length, kLengthBytes);
    std::memcpy(sized_.data() + kLengthBytes, bytes->data(), length);
    store({sized_.data(), kLengthBytes + length});
  } else {
    std::optional<legacy::Int128> number = column_.type.number_for(value);
    if (!number) {
      return false;
    }
    char* const bytes = reinterpret_cast<char*>(&*number);
    if (column_.physical == Column::kFixedBytes) {
      std::reverse(bytes, bytes + column_.value_bytes);
    }
    store({bytes, column_.value_bytes});
  }
  return true;
}

void Chunk::store(std::string_view plain) {
  constexpr size_t kEntriesToJudgeBy = 4096;
  const size_t entries = dictionary_.size();
  if (uses_dictionary_ && (entries == kMostEntries ||
                           dictionary_.bytes().size() + plain.size() > kMostDictionaryBytes ||
                           (entries == kEntriesToJudgeBy && values_ < entries + entries / 16))) {
    give_up_dictionary();
  }
  levels_.push_back(1);
  ++values_;
  if (!uses_dictionary_) {
    plain_ += plain;
  } else if (numbers_.emplace_back(dictionary_.number_of(plain)) < entries) {
    return;
  }
  widen_bounds(plain);
}

void Chunk::widen_bounds(std::string_view plain) {
  plain.remove_prefix(column_.physical == Column::kBytes ? kLengthBytes : 0);
  if (plain.size() > kLongestBound) {
    has_long_value_ = true;
  } else if (!bounds_) {
    bounds_.emplace(plain, plain);
  } else if (is_less(plain, bounds_->first)) {
    bounds_->first = plain;
  } else if (is_less(bounds_->second, plain)) {
    bounds_->second = plain;
  }
}

bool Chunk::is_less(std::string_view a, std::string_view b) const {
  switch (column_.physical) {
    case Column::kInt32:
      return ByteView(a).le<int32_t>(0) < ByteView(b).le<int32_t>(0);
    case Column::kInt64:
      return ByteView(a).le<int64_t>(0) < ByteView(b).le<int64_t>(0);
    case Column::kDouble:
      return ByteView(a).le<double>(0) < ByteView(b).le<double>(0);
    case Column::kFixedBytes:
      return a[0] != b[0] ? static_cast<int8_t>(a[0]) < static_cast<int8_t>(b[0]) : a < b;
    default:
      return a < b;
  }
}

// A bound of zero must take in both zeros.
Thrift Chunk::statistics() const {
  Thrift facts;
  facts.i64(3, nulls_);
  if (bounds_ && !has_long_value_) {
    const auto bound = [this](const std::string& plain, double zero) {
      return column_.physical == Column::kDouble && ByteView(plain).le<double>(0) == 0
                 ? legacy::le_bytes(zero)
                 : plain;
    };
    facts.text(5, bound(bounds_->second, 0.0)).text(6, bound(bounds_->first, -0.0));
  }
  return facts;
}

void Chunk::give_up_dictionary() {
  uses_dictionary_ = false;
  for (const uint16_t number : numbers_) {
    plain_ += dictionary_.at(number);
  }
  numbers_.clear();
  if (!has_dictionary_pages_) {
    dictionary_ = {};
  }
}

void Chunk::end_page(Gzip& gzip) {
  if (levels_.empty()) {
    return;
  }
  std::string page(kLengthBytes, '\0');
  append_runs(levels_, 1, page);
  legacy::overwrite(page, 0, legacy::le_bytes(static_cast<uint32_t>(page.size() - kLengthBytes)));
  if (!numbers_.empty()) {
    // In whole bytes, which gzip packs far better.
    const int width = dictionary_.size() <= 2     ? 1
                      : dictionary_.size() <= 4   ? 2
                      : dictionary_.size() <= 16  ? 4
                      : dictionary_.size() <= 256 ? 8
                                                  : 16;
    append_runs(numbers_, width, page += static_cast<char>(width));
    has_dictionary_pages_ = true;
  } else {
    page += column_.physical == Column::kBoolean ? packed_bits(plain_) : plain_;
  }
  append_page(gzip, false,
              Thrift()
                  .i32(1, static_cast<int64_t>(levels_.size()))
                  .i32(2, numbers_.empty() ? kPlain : kByDictionary)
                  .i32(3, kRuns)
                  .i32(4, kRuns),
              page, pages_.emplace_back());
  bytes_in_pages_ += pages_.back().size();
  levels_.clear();
  numbers_.clear();
  plain_.clear();
}

void Chunk::append_page(Gzip& gzip, bool is_dictionary, const Thrift& facts,
                        std::string_view content, std::string& out) {
  const std::string_view compressed = gzip.compress(content);
  const std::string header = Thrift()
                                 .i32(1, is_dictionary ? 2 : 0)
                                 .i32(2, static_cast<int64_t>(content.size()))
                                 .i32(3, static_cast<int64_t>(compressed.size()))
                                 .nested(is_dictionary ? 7 : 5, facts)
                                 .finished();
  out.append(header).append(compressed);
  expanded_bytes_ += header.size() + content.size();
}

Thrift Chunk::write_to(Output& out, Gzip& gzip) {
  constexpr int kGzip = 2;
  end_page(gzip);
  const uint64_t start = out.size();
  std::vector<int> encodings = {kPlain, kRuns};
  if (has_dictionary_pages_) {
    append_page(gzip, true,
                Thrift().i32(1, static_cast<int64_t>(dictionary_.size())).i32(2, kPlain),
                dictionary_.bytes(), out.pending);
    encodings.push_back(kByDictionary);
  }
  const uint64_t first_page = out.size();
  for (const std::string& page : pages_) {
    out.pending += page;
    out.drain();
  }
  Thrift facts;
  facts.i32(1, column_.physical)
      .list(2, encodings)
      .list_of_one(3, column_.name)
      .i32(4, kGzip)
      .i64(5, values_ + nulls_)
      .i64(6, expanded_bytes_)
      .i64(7, out.size() - start)
      .i64(9, first_page);
  if (has_dictionary_pages_) {
    facts.i64(11, start);
  }
  return Thrift().i64(2, start).nested(3, facts.nested(12, statistics()));
}

}  // namespace frontend::parquet
