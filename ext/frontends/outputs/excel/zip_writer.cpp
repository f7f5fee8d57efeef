#include "ext/frontends/outputs/excel/zip_writer.h"

#include <array>
#include <stdexcept>

namespace frontend {

ZipWriter::ZipWriter(const std::filesystem::path& path) : out_(path) {
  constexpr int kMemoryLevel = 8;
  if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, kMemoryLevel,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

void ZipWriter::put(uint64_t number, size_t bytes) {
  if (number >= (uint64_t{1} << 8 * bytes) - 1) {
    throw std::runtime_error("the workbook would be too large; convert fewer tables at a time");
  }
  for (; bytes > 0; --bytes, number >>= 8) {
    out_.pending += static_cast<char>(number);
  }
}

// What a member's header and the directory have in common. In the header, the sizes are still 0.
void ZipWriter::put_description(const Member& member) {
  constexpr uint16_t kVersion = 20;
  constexpr uint16_t kSizesFollowData = 8;
  constexpr uint32_t kStartOf1980 = 0x0021'0000;
  put(kVersion, 2);
  put(kSizesFollowData, 2);
  put(Z_DEFLATED, 2);
  put(kStartOf1980, 4);
  put_checks(member);
  put(member.name.size(), 2);
  put(0, 2);
}

void ZipWriter::put_checks(const Member& member) {
  for (int shift = 0; shift < 32; shift += 8) {
    out_.pending += static_cast<char>(member.crc >> shift);
  }
  put(member.stored_size, 4);
  put(member.size, 4);
}

void ZipWriter::begin_member(std::string name) {
  deflateReset(&stream_);
  members_.push_back({std::move(name), out_.size()});
  out_.pending += "PK\3\4";
  put_description(members_.back());
  out_.pending += members_.back().name;
}

void ZipWriter::compress(std::string_view bytes, int flush) {
  std::array<Bytef, 1 << 14> buffer;
  // zlib does not write to its input.
  stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream_.avail_in = static_cast<uInt>(bytes.size());
  do {
    stream_.next_out = buffer.data();
    stream_.avail_out = static_cast<uInt>(buffer.size());
    deflate(&stream_, flush);
    const size_t count = buffer.size() - stream_.avail_out;
    out_.pending.append(reinterpret_cast<const char*>(buffer.data()), count);
    members_.back().stored_size += count;
    out_.drain();
  } while (stream_.avail_out == 0);
}

void ZipWriter::write(std::string_view bytes) {
  Member& member = members_.back();
  member.crc = static_cast<uint32_t>(
      crc32_z(member.crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
  member.size += bytes.size();
  compress(bytes, Z_NO_FLUSH);
}

void ZipWriter::end_member() {
  compress("", Z_FINISH);
  out_.pending += "PK\7\10";
  put_checks(members_.back());
}

void ZipWriter::keep_members(size_t count) {
  if (count < members_.size()) {
    out_.cut_to(members_[count].offset);
    members_.resize(count);
  }
}

void ZipWriter::close() {
  const uint64_t start = out_.size();
  for (const Member& member : members_) {
    out_.pending.append("PK\1\2\24\0", 6);
    put_description(member);
    out_.pending.append(10, '\0');
    put(member.offset, 4);
    out_.pending += member.name;
  }
  const uint64_t end = out_.size();
  out_.pending.append("PK\5\6\0\0\0\0", 8);
  put(members_.size(), 2);
  put(members_.size(), 2);
  put(end - start, 4);
  put(start, 4);
  put(0, 2);
  out_.close();
}

}  // namespace frontend
