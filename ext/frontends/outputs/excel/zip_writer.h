#pragma once

#include <zlib.h>

#include <string>
#include <vector>

#include "ext/frontends/support/output.h"

namespace frontend {

// Writes a zip of deflated members, one after the other. No member and no zip may reach 4 GiB.
class ZipWriter {
 public:
  explicit ZipWriter(const std::filesystem::path& path);
  ZipWriter(const ZipWriter&) = delete;
  ZipWriter& operator=(const ZipWriter&) = delete;
  ~ZipWriter() { deflateEnd(&stream_); }

  void begin_member(std::string name);
  void write(std::string_view bytes);
  void end_member();
  uint64_t member_size() const { return members_.back().size; }

  // Drops all members but the first `count`, an unfinished one too.
  void keep_members(size_t count);
  void close();

 private:
  struct Member {
    std::string name;
    uint64_t offset = 0;
    uint64_t size = 0;
    uint64_t stored_size = 0;
    uint32_t crc = 0;
  };

  void compress(std::string_view bytes, int flush);
  // Little-endian.
  void put(uint64_t number, size_t bytes);
  void put_checks(const Member& member);
  void put_description(const Member& member);

  Output out_;
  z_stream stream_{};
  std::vector<Member> members_;
};

}  // namespace frontend
