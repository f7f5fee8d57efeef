#include "decoders/commits/new_files.h"

#include "decoders/system/file.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

// Removes the files that it lists, newest first, unless told to keep them.
class Litter {
 public:
  explicit Litter(size_t most) { paths_.reserve(most); }
  Litter(const Litter&) = delete;
  Litter& operator=(const Litter&) = delete;
  ~Litter() {
    for (; !paths_.empty(); paths_.pop_back()) {
      try {
        remove_file(*paths_.back());
      } catch (const std::exception&) {
        continue;
      }
    }
  }

  void add(const std::string& path) noexcept { paths_.push_back(&path); }
  void keep() { paths_.clear(); }

 private:
  std::vector<const std::string*> paths_;
};

}  // namespace

void create_files(const std::vector<NewFile>& files) {
  std::vector<std::string> drafts;
  drafts.reserve(files.size());
  Litter written(files.size());
  for (const NewFile& file : files) {
    const File draft(drafts.emplace_back(unused_name(file.path)), File::Access::create);
    written.add(drafts.back());
    file.content->for_each_piece(
        0, [&](uint64_t offset, ByteView piece) { draft.write(offset, piece); });
    draft.sync();
  }
  Litter published(files.size());
  for (size_t index = files.size(); index-- > 0;) {
    rename_to_new(drafts[index], files[index].path);
    published.add(files[index].path);
    sync_folder(folder_of(files[index].path));
  }
  published.keep();
}

}  // namespace legacy
