#pragma once

#include <fstream>
#include <vector>

#include "decoders/base/crc32.h"
#include "decoders/base/testing.h"
#include "decoders/streams/testing.h"

// For tests.
namespace legacy {

// Removed with all that it holds.
class TestFolder {
 public:
  TestFolder() { std::filesystem::create_directory(native_path(path_)); }
  TestFolder(const TestFolder&) = delete;
  TestFolder& operator=(const TestFolder&) = delete;
  ~TestFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(native_path(path_), ignored);
  }

  const std::string& path() const { return path_; }
  std::string path(std::string_view name) const { return join_path(path_, name); }
  std::vector<std::string> names() const { return system_names_in(path_).value(); }
  // In place, if the file is there.
  void put(std::string_view name, const std::string& content) const {
    std::ofstream(native_path(path(name)), std::ios::binary) << content;
  }
  std::string get(std::string_view name) const {
    const std::shared_ptr<Stream> stream = disk_stream(path(name));
    return stream->bytes_at(0, stream->size());
  }

 private:
  std::string path_ = unused_name(join_path(temporary_folder(), "legacy"));
};

struct TestMember {
  std::string name;
  std::string content;
  std::string extra;  // in the directory only
};

// Stored without compression, by sections 4.3.7, 4.3.12 and 4.3.16 of PKWARE's APPNOTE.
inline std::string zip_with(const std::vector<TestMember>& members,
                            const std::string& comment = "") {
  std::string body;
  std::string directory;
  for (const auto& [name, content, extra] : members) {
    const std::string common =
        concat(filled_to(10, le16(10)), le32(crc32(ByteView(content))), le32(content.size()),
               le32(content.size()), le16(name.size()));
    directory += concat("PK\1\2", le16(10), common, filled_to(12, le16(extra.size())),
                        le32(body.size()), name, extra);
    body += concat("PK\3\4", common, le16(0), name, content);
  }
  return concat(body, directory, "PK\5\6", le32(0), le16(members.size()), le16(members.size()),
                le32(directory.size()), le32(body.size()), le16(comment.size()), comment);
}

}  // namespace legacy
