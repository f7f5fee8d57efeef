#pragma once

#include <cstdint>

#include "decoders/contract/table.h"
#include "decoders/streams/reader.h"

namespace legacy {

// Records of one size that lie end to end, each starting with a flag byte.
struct RecordArea {
  uint64_t start = 0;
  uint32_t stride = 1;
  // Bytes before each record that Row::bytes includes; see block.h.
  uint32_t lead = 0;

  uint64_t offset_of(uint64_t record) const { return start + record * stride; }
  uint64_t records_that_fit(uint64_t file_size) const {
    return file_size > start ? (file_size - start) / stride : 0;
  }

  Reach reach_in(const Source& source) const {
    constexpr double kBytesFromCheckpoint = 200'000;
    return {Reach().next + source.expansion_cost() * stride,
            Reach().any + source.expansion_cost() * kBytesFromCheckpoint};
  }

  ByteView record(Reader& reader, uint64_t number) const {
    return reader.at(offset_of(number) - lead, uint64_t{stride} + lead);
  }

  // Cursor::load for the records whose flag byte `wanted` accepts.
  template <class Wanted>
  size_t load(Reader& reader, Range records, Row* rows, Wanted wanted) const {
    const ByteView block =
        reader.at(offset_of(records.first) - lead, records.size() * stride + lead);
    const uint8_t* bytes = block.data();
    const size_t step = stride;
    const size_t flag = lead;
    size_t count = 0;
    for (uint64_t record = records.first; record < records.end; ++record, bytes += step) {
      rows[count] = {{bytes, step + flag}, record};
      count += wanted(bytes[flag]) ? 1 : 0;
    }
    return count;
  }
};

// How a header's count of records compares with what the file holds.
struct Extent {
  uint64_t counted = 0;
  uint64_t present = 0;  // fewer if the file is cut short, more if records follow those counted

  bool has_uncounted() const { return present > counted; }
  // The records to read. Throws where reading on would hide that some are missing.
  uint64_t readable(bool salvage) const;
  void check(const Report& report) const;
  // For Table::remarks.
  std::vector<std::string> remarks(bool salvage) const;
};

}  // namespace legacy
