#include "decoders/formats/palmdb/container.h"

#include <algorithm>

#include "decoders/base/ascii.h"
#include "decoders/base/dates.h"
#include "decoders/system/paths.h"

namespace legacy::palmdb {
namespace {

// Seconds from 1904, or from 1970 if the top bit is clear.
std::string time_text(uint32_t seconds) {
  const int64_t epoch = seconds >> 31 != 0 ? kDayOf1904 : kDayOfUnixEpoch;
  return seconds == 0
             ? ""
             : timestamp_text({epoch + seconds / 86'400, int64_t{seconds % 86'400} * 1000});
}

}  // namespace

Signature read_signature(Reader& file) {
  const ByteView header = file.up_to(0, kHeaderBytes);
  const auto is_printable = [](uint8_t c) { return c >= ' ' && c <= '~'; };
  if (header.size() < kHeaderBytes ||
      !std::all_of(header.begin() + 60, header.begin() + 68, is_printable) || header.u8(52) != 0 ||
      header.u8(72) != 0) {
    fail(Fault::usage, "not a Palm OS database: it has no header with type and creator codes");
  }
  return {std::string(header.sub(60, 4).chars()), std::string(header.sub(64, 4).chars()),
          (header.be<uint16_t>(32) & 1) != 0};
}

bool starts_like_palm_database(const std::string& path, Reader& file) {
  const ByteView start = file.up_to(0, kHeaderBytes);
  const ByteView name = start.until('\0');
  if (!equal_ignoring_case(extension_of(path), "pdb") || name.empty() ||
      name.size() >= std::min<size_t>(start.size(), 32) ||
      std::any_of(name.begin(), name.end(), [](uint8_t c) { return c < ' '; })) {
    return false;
  }
  return start.size() < 68 || std::all_of(start.begin() + 60, start.begin() + 68,
                                          [](uint8_t c) { return c >= ' ' && c <= '~'; });
}

bool looks_like_palm_database(Reader& file) {
  try {
    const uint64_t entry_bytes = read_signature(file).holds_resources ? 10 : kEntryBytes;
    const ByteView header = file.at(0, kHeaderBytes);
    const uint64_t list_end = kHeaderBytes + entry_bytes * header.be<uint16_t>(76);
    const auto app_info = header.be<uint32_t>(52);
    return header.u8(0) >= ' ' && header.be<uint32_t>(72) == 0 && list_end <= file.size() &&
           (app_info == 0 || (app_info >= list_end && app_info <= list_end + 64));
  } catch (const Error&) {
    return false;
  }
}

Container::Container(Reader& file) {
  const ByteView header = file.at(0, kHeaderBytes);
  modified = time_text(header.be<uint32_t>(40));
  const uint64_t app_info_start = header.be<uint32_t>(52);
  const uint64_t sort_info_start = header.be<uint32_t>(56);
  const uint32_t count = header.be<uint16_t>(76);
  const uint64_t list_end = kHeaderBytes + uint64_t{count} * kEntryBytes;
  if (list_end > file.size() || app_info_start > file.size()) {
    fail(Fault::damaged, "the file ends at ", file.size(),
         " bytes, before its fields are described");
  }

  // No lengths are stored: a piece ends where the next one starts.
  const ByteView list = file.at(kHeaderBytes, list_end - kHeaderBytes);
  const uint64_t data_start = std::max({list_end, app_info_start, sort_info_start});
  uint64_t first_record = file.size();
  for (uint64_t index = 0; index < count; ++index) {
    const auto start = list.be<uint32_t>(index * kEntryBytes);
    const uint64_t end =
        index + 1 < count ? list.be<uint32_t>((index + 1) * kEntryBytes) : file.size();
    const bool whole = start >= data_start && start <= end && end <= file.size();
    const auto size = static_cast<uint32_t>(whole ? std::min(end - start, kLargestPiece) : 0);
    const auto marks = list.be<uint32_t>(index * kEntryBytes + 4);
    records.push_back({start, size, static_cast<uint8_t>(marks >> 24), whole, marks & 0xFFFFFF});
    first_record = start >= data_start ? std::min<uint64_t>(first_record, start) : first_record;
  }
  if (app_info_start != 0) {
    const uint64_t end = sort_info_start > app_info_start ? sort_info_start : first_record;
    app_info = file.up_to(app_info_start, std::min(end - app_info_start, kLargestPiece)).chars();
  }
}

}  // namespace legacy::palmdb
