#pragma once

#include <filesystem>
#include <random>

#include "decoders/streams/disk_source.h"
#include "decoders/streams/source.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"

// For tests.
namespace legacy {

inline std::string temporary_folder() { return std::filesystem::temp_directory_path().string(); }

inline std::string random_bytes(std::mt19937& random, size_t length) {
  std::string bytes(length, '\0');
  std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<char>(random()); });
  return bytes;
}

inline std::shared_ptr<Stream> stream_with(const std::string& content) {
  const std::string path = unused_name(join_path(temporary_folder(), "legacy"));
  File(path, File::Access::create).write(0, ByteView(content));
  std::shared_ptr<Stream> stream = disk_stream(path);
  remove_file(path);
  return stream;
}

inline File file_with(const std::string& content) {
  File file = File::temporary(temporary_folder());
  file.write(0, ByteView(content));
  return file;
}

}  // namespace legacy
