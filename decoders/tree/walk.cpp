#include "decoders/tree/walk.h"

#include <algorithm>
#include <deque>
#include <set>

#include "decoders/base/interrupt.h"
#include "decoders/base/limits.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

bool is_link(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_symlink(native_path(path), ignored);
}

// Folders nearer the top come first and links last, so that a folder goes by its plainest name.
class Walker {
 public:
  explicit Walker(Reaching reaching) : reaching_(reaching) {}

  std::vector<Met> run(const std::string& top) {
    enter(top);
    while (!plain_.empty() || !links_.empty()) {
      std::deque<Met>& queue = plain_.empty() ? links_ : plain_;
      Met folder = std::move(queue.front());
      queue.pop_front();
      try {
        folder.kind = enter(folder.path) ? folder.kind : Met::Kind::again;
      } catch (const Error& error) {
        folder.kind = Met::Kind::unreadable;
        folder.error = error;
      }
      met_.push_back(std::move(folder));
      if (met_.size() > kMaxFilesInTree) {
        fail(Fault::too_big, top, " holds more than the limit of ", kMaxFilesInTree,
             " files; name its folders one by one");
      }
    }
    std::stable_sort(met_.begin(), met_.end(),
                     [](const Met& a, const Met& b) { return a.path < b.path; });
    return std::move(met_);
  }

 private:
  // False if it has been entered before.
  bool enter(const std::string& folder) {
    const std::string prefix = join_path(folder, "");
    const std::string listed = prefix.empty() ? "./" : prefix;
    if (!seen_.insert(id_of(listed)).second) {
      return false;
    }
    for (const std::string& name : list_folder(listed)) {
      may_stop();
      look_at(prefix + name);
    }
    if (const Location place(folder); place.is_archive()) {
      for (StrayMember& stray : place.strays()) {
        const std::string path = prefix + stray.name;
        met_.push_back(
            {path,
             Met::Kind::stray,
             {},
             Error(Fault::unsupported, stray.why + "; unpack the zip to read it").in_file(path),
             std::move(stray.open)});
      }
    }
    return true;
  }

  void look_at(const std::string& path) {
    const Location place(path);
    const std::optional<FileStamp> stamp = place.stamp();
    if (!stamp && is_out_of_reach(path)) {
      met_.push_back(
          {path,
           Met::Kind::unreadable,
           {},
           Error(Fault::usage,
                 "cannot look at it, since its folder cannot be entered or its path is too long")
               .in_file(path)});
    } else if (!stamp || stamp->kind == FileStamp::Kind::special) {
      met_.push_back({path, Met::Kind::special});
    } else if (stamp->kind == FileStamp::Kind::regular && !place.is_archive()) {
      met_.push_back({path, Met::Kind::file, *stamp});
    } else if (file_name_of(path).starts_with('.')) {
      met_.push_back({path, Met::Kind::hidden, *stamp});
    } else if (reaching_ <
               (place.is_archive() ? Reaching::subfolders_and_zips : Reaching::subfolders)) {
      met_.push_back({path, Met::Kind::deeper, *stamp});
    } else {
      (is_link(path) ? links_ : plain_)
          .push_back({path, place.is_archive() ? Met::Kind::archive : Met::Kind::folder, *stamp});
    }
  }

  Reaching reaching_;
  std::set<FileId> seen_;
  std::deque<Met> plain_;
  std::deque<Met> links_;
  std::vector<Met> met_;
};

}  // namespace

std::vector<Met> walk(const std::string& top, Reaching reaching) {
  return Walker(reaching).run(top);
}

}  // namespace legacy
