#include "ext/frontends/outputs/parquet/encodings.h"

#include <algorithm>
#include <stdexcept>

namespace frontend::parquet {
namespace {

void append_varint(uint64_t number, std::string& out) {
  for (; number >= 0x80; number >>= 7) {
    out += static_cast<char>(number | 0x80);
  }
  out += static_cast<char>(number);
}

void append_groups(std::span<const uint16_t> values, int width, std::string& out) {
  const size_t groups = (values.size() + 7) / 8;
  if (groups > 0) {
    append_varint(groups << 1 | 1, out);
  }
  uint32_t bits = 0;
  int count = 0;
  for (size_t place = 0; place < groups * 8; ++place) {
    bits |= (place < values.size() ? uint32_t{values[place]} : 0) << count;
    for (count += width; count >= 8; count -= 8, bits >>= 8) {
      out += static_cast<char>(bits);
    }
  }
}

}  // namespace

void Thrift::start(int field, Type type) {
  bytes_ += static_cast<char>((field - last_field_) << 4 | type);
  last_field_ = field;
}

void Thrift::start_list(int field, Type type, size_t size) {
  constexpr size_t kLong = 15;
  start(field, kList);
  bytes_ += static_cast<char>(std::min(size, kLong) << 4 | type);
  if (size >= kLong) {
    append_varint(size, bytes_);
  }
}

Thrift& Thrift::flag(int field, bool value) {
  start(field, value ? kTrue : kFalse);
  return *this;
}

// No number here is negative, so its zigzag form is its double.
Thrift& Thrift::i32(int field, int64_t value) {
  start(field, kI32);
  append_varint(static_cast<uint64_t>(value) * 2, bytes_);
  return *this;
}

Thrift& Thrift::i64(int field, uint64_t value) {
  start(field, kI64);
  append_varint(value * 2, bytes_);
  return *this;
}

Thrift& Thrift::text(int field, std::string_view value) {
  start(field, kText);
  append_varint(value.size(), bytes_);
  bytes_ += value;
  return *this;
}

Thrift& Thrift::nested(int field, const Thrift& value) {
  start(field, kStruct);
  bytes_ += value.finished();
  return *this;
}

Thrift& Thrift::list(int field, const std::vector<int>& values) {
  start_list(field, kI32, values.size());
  for (const int value : values) {
    append_varint(static_cast<uint64_t>(value) * 2, bytes_);
  }
  return *this;
}

Thrift& Thrift::list_of_one(int field, std::string_view value) {
  start_list(field, kText, 1);
  append_varint(value.size(), bytes_);
  bytes_ += value;
  return *this;
}

Thrift& Thrift::list(int field, const std::vector<Thrift>& values) {
  start_list(field, kStruct, values.size());
  for (const Thrift& value : values) {
    bytes_ += value.finished();
  }
  return *this;
}

// Only the last group may be padded, so a run starts where a group ends.
void append_runs(std::span<const uint16_t> values, int width, std::string& out) {
  constexpr size_t kShortestRun = 16;
  size_t unwritten = 0;
  for (size_t place = 0; place < values.size();) {
    const uint16_t value = values[place];
    size_t end = place + 1;
    while (end < values.size() && values[end] == value) {
      ++end;
    }
    if (end - place < kShortestRun) {
      place += 8;
      continue;
    }
    append_groups(values.subspan(unwritten, place - unwritten), width, out);
    append_varint((end - place) << 1, out);
    out.append(reinterpret_cast<const char*>(&value), static_cast<size_t>(width + 7) / 8);
    place = unwritten = end;
  }
  append_groups(values.subspan(unwritten), width, out);
}

Gzip::Gzip() {
  constexpr int kWithGzipFrame = 16 + MAX_WBITS;
  constexpr int kMemoryLevel = 8;
  if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, kWithGzipFrame, kMemoryLevel,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

std::string_view Gzip::compress(std::string_view bytes) {
  constexpr size_t kSampleBytes = 2048;
  if (bytes.size() < 4 * kSampleBytes) {
    return run(bytes, Z_BEST_SPEED, Z_DEFAULT_STRATEGY);
  }
  const std::string_view sample = bytes.substr(bytes.size() / 2, kSampleBytes);
  const size_t with_repeats = run(sample, Z_BEST_SPEED, Z_DEFAULT_STRATEGY).size();
  const size_t without = run(sample, Z_BEST_SPEED, Z_HUFFMAN_ONLY).size();
  if (std::min(with_repeats, without) * 10 > kSampleBytes * 9) {
    return run(bytes, Z_NO_COMPRESSION, Z_DEFAULT_STRATEGY);
  }
  return run(bytes, Z_BEST_SPEED,
             with_repeats * 10 > without * 9 ? Z_HUFFMAN_ONLY : Z_DEFAULT_STRATEGY);
}

std::string_view Gzip::run(std::string_view bytes, int level, int strategy) {
  deflateReset(&stream_);
  deflateParams(&stream_, level, strategy);
  buffer_.resize(
      std::max<size_t>(buffer_.size(), deflateBound(&stream_, static_cast<uLong>(bytes.size()))));
  // zlib does not write to its input.
  stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream_.avail_in = static_cast<uInt>(bytes.size());
  stream_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
  stream_.avail_out = static_cast<uInt>(buffer_.size());
  if (deflate(&stream_, Z_FINISH) != Z_STREAM_END) {
    throw std::runtime_error("a page could not be compressed");
  }
  return {buffer_.data(), buffer_.size() - stream_.avail_out};
}

}  // namespace frontend::parquet
