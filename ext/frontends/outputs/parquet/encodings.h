#pragma once

#include <zlib.h>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

// The ways in which Parquet spells its metadata and packs its pages.
namespace frontend::parquet {

// A struct in Thrift's compact protocol. Fields must be added by rising number, at most 15 apart.
class Thrift {
 public:
  Thrift& flag(int field, bool value);
  Thrift& i32(int field, int64_t value);
  Thrift& i64(int field, uint64_t value);
  Thrift& text(int field, std::string_view value);
  Thrift& nested(int field, const Thrift& value);
  Thrift& list(int field, const std::vector<int>& values);
  Thrift& list_of_one(int field, std::string_view value);
  Thrift& list(int field, const std::vector<Thrift>& values);

  std::string finished() const { return bytes_ + '\0'; }

 private:
  enum Type : uint8_t {
    kTrue = 1,
    kFalse = 2,
    kI32 = 5,
    kI64 = 6,
    kText = 8,
    kList = 9,
    kStruct = 12
  };

  void start(int field, Type type);
  void start_list(int field, Type type, size_t size);

  std::string bytes_;
  int last_field_ = 0;
};

// As runs, and as groups of eight packed into `width` bits each.
void append_runs(std::span<const uint16_t> values, int width, std::string& out);

class Gzip {
 public:
  Gzip();
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { deflateEnd(&stream_); }

  // The result lasts until the next call. Looking for repeats takes most of the time, so it is done
  // only where a sample has some.
  std::string_view compress(std::string_view bytes);

 private:
  std::string_view run(std::string_view bytes, int level, int strategy);

  z_stream stream_{};
  std::string buffer_;
};

}  // namespace frontend::parquet
