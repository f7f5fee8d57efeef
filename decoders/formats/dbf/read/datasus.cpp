#include "decoders/formats/dbf/read/datasus.h"

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/read/explode.h"
#include "decoders/system/paths.h"

namespace legacy::dbf {
namespace {

constexpr uint64_t kCrcBytes = 4;
// The longest copy, 518 bytes, takes at least 22 bits.
constexpr uint64_t kGreatestRatio = 189;

}  // namespace

bool is_compressed(const Header& header, const Source& file, const std::string& path) {
  Reader reader(file);
  const uint64_t start = header.records.start + kCrcBytes;
  if (header.is_visual_foxpro() || !Exploder::has_signature(reader.up_to(start, 2))) {
    return false;
  }
  // A binary field can hold the signature by chance, so without the name it takes more evidence.
  if (equal_ignoring_case(extension_of(path), "dbc")) {
    return true;
  }
  const uint8_t first = reader.at(header.records.start, 1).u8(0);
  if (reader.size() >= header.data_end() &&
      (first == ' ' || first == kDeletedFlag || first == 0 || first == kEndMark)) {
    return false;
  }
  try {
    Exploder exploder(std::move(reader), start);
    const ByteView records = exploder.next_piece();
    const auto has_flag_at = [&](uint64_t at) {
      return at >= records.size() || records.u8(at) == ' ' || records.u8(at) == kDeletedFlag ||
             records.u8(at) == kEndMark;
    };
    return has_flag_at(0) && has_flag_at(header.records.stride) &&
           (header.count == 0 || records.size() >= header.records.stride);
  } catch (const Error&) {
    return false;
  }
}

Expansion expand_datasus(const SourcePtr& file, const Header& header, bool salvage) {
  Reader reader(file->open_latest());
  const uint64_t start = header.records.start;
  const Compressed compressed{.open =
                                  [file, start] {
                                    return std::make_unique<Exploder>(Reader(file->open_apart()),
                                                                      start + kCrcBytes);
                                  },
                              .header = std::string(reader.at(0, start).chars()),
                              .announced = header.data_end() - start,
                              .may_add = 1,  // the end mark
                              .crc = reader.at(start, kCrcBytes).le<uint32_t>(0),
                              .cost = 3 + file->expansion_cost() / 4};
  if (salvage) {
    return salvage_expansion(compressed);
  }
  if (compressed.announced > reader.size() * kGreatestRatio) {
    fail(Fault::damaged, "the file is too short to expand to the ", header.count,
         " records that its header announces",
         by_salvage("; salvage=yes reads those that are there"));
  }
  const SourcePtr source = expanded_source(compressed);
  // With no last record to read, nothing else would look at the data.
  if (header.count == 0) {
    source->open()->check_whole();
  }
  return {source, std::nullopt};
}

}  // namespace legacy::dbf
