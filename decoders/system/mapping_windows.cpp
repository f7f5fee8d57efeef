#include <windows.h>

#include <array>
#include <limits>

#include "decoders/system/file.h"
#include "decoders/system/mapping.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

// Windows does not let a mapped file shrink, so only a vanishing share or medium could fault.
bool is_on_fixed_disk(const std::string& path) {
  std::array<wchar_t, MAX_PATH + 1> volume{};
  return GetVolumePathNameW(native_path(path).c_str(), volume.data(), MAX_PATH) != 0 &&
         GetDriveTypeW(volume.data()) == DRIVE_FIXED;
}

}  // namespace

bool Mapping::are_guarded() { return true; }

std::unique_ptr<Mapping> Mapping::create(const File& file, const std::string& path, uint64_t size) {
  if (size == 0 || size > std::numeric_limits<size_t>::max() / 8 || !is_on_fixed_disk(path)) {
    return nullptr;
  }
  std::unique_ptr<Mapping> mapping(new Mapping);
  auto* const handle =
      reinterpret_cast<HANDLE>(file.handle());  // NOLINT(performance-no-int-to-ptr)
  HANDLE section = CreateFileMappingW(handle, nullptr, PAGE_READONLY, 0, 0, nullptr);
  if (section == nullptr) {
    return nullptr;
  }
  const void* start = MapViewOfFile(section, FILE_MAP_READ, 0, 0, static_cast<size_t>(size));
  CloseHandle(section);
  if (start == nullptr) {
    return nullptr;
  }
  mapping->bytes_ = {static_cast<const uint8_t*>(start), static_cast<size_t>(size)};
  return mapping;
}

Mapping::~Mapping() {
  if (!bytes_.empty()) {
    UnmapViewOfFile(bytes_.data());
  }
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is not on POSIX
bool Mapping::is_lost() const { return false; }

}  // namespace legacy
