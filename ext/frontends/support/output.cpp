#include "ext/frontends/support/output.h"

#include <algorithm>
#include <cerrno>
#include <random>
#include <system_error>
#include <utility>
#include <vector>

#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"

namespace frontend {
namespace {

namespace fs = std::filesystem;

void require_written(bool succeeded) {
  if (!succeeded) {
    throw std::system_error(errno, std::generic_category(), "cannot write");
  }
}

// The files that are replaced are first moved aside, which fails for one that Excel has open.
void move_all_or_none(const fs::path& from, const fs::path& to,
                      const std::vector<fs::path>& obsolete) {
  const std::vector<fs::path> files(fs::directory_iterator(from), {});
  const fs::path aside = fs::path(from) += ".old";
  std::vector<std::pair<fs::path, fs::path>> moved;
  const auto move = [&moved](const fs::path& old_name, const fs::path& new_name) {
    moved.reserve(moved.size() + 1);
    fs::rename(old_name, new_name);
    moved.emplace_back(old_name, new_name);
  };
  std::error_code ignored;
  try {
    fs::create_directory(aside);
    for (const fs::path& file : obsolete) {
      move(file, aside / file.filename());
    }
    for (const fs::path& file : files) {
      const fs::path target = to / file.filename();
      if (fs::is_directory(fs::symlink_status(target))) {
        throw std::runtime_error(text_of(target) + " is a folder");
      }
      if (fs::exists(fs::symlink_status(target))) {
        move(target, aside / file.filename());
      }
    }
    for (const fs::path& file : files) {
      move(file, to / file.filename());
    }
  } catch (const std::exception&) {
    std::for_each(moved.rbegin(), moved.rend(),
                  [&](const auto& each) { fs::rename(each.second, each.first, ignored); });
    fs::remove(aside, ignored);  // only if all went back
    throw;
  }
  fs::remove_all(aside, ignored);
}

}  // namespace

void require_absent(const fs::path& target) {
  if (fs::exists(fs::symlink_status(target))) {
    throw WrongCall(text_of(target) + " exists; --force replaces it");
  }
}

Draft::Draft(fs::path target, bool may_replace, Parents parents)
    : target_(std::move(target)), may_replace_(may_replace) {
  if (!may_replace) {
    require_absent(target_);
  }
  const std::string name = ".sqlite-legacy-" + std::to_string(std::random_device()()) + ".partial";
  fs::path folder = fs::is_directory(target_) ? target_ : target_.parent_path();
  while (parents == Parents::made && folder.has_relative_path() && !fs::exists(folder)) {
    folder = folder.parent_path();
  }
  path_ = absolute_of(folder / name);
}

std::vector<fs::path> Draft::replaced() const {
  std::vector<fs::path> files = {target_};
  if (fs::is_directory(path_)) {
    for (const fs::path& file : fs::directory_iterator(path_)) {
      files.push_back(target_ / file.filename());
    }
  }
  std::erase_if(files, [](const fs::path& file) { return !fs::is_regular_file(file); });
  return files;
}

Draft::~Draft() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void Draft::publish(const std::vector<fs::path>& obsolete) const {
  stop_if_asked();
  if (!fs::is_directory(target_) && target_.has_parent_path()) {
    fs::create_directories(target_.parent_path());
  }
  if (!may_replace_) {
    // Unlike renaming, linking replaces nothing; but folders and some disks do not allow it.
    std::error_code error;
    fs::create_hard_link(path_, target_, error);
    if (!error) {
      return;
    }
    require_absent(target_);
  }
  if (fs::is_directory(path_) && fs::is_directory(target_)) {
    move_all_or_none(path_, target_, obsolete);
  } else {
    fs::rename(path_, target_);
  }
}

Output::Output(const fs::path& path) : file_(path.empty() ? stdout : create_file(path)) {
  require_written(file_ != nullptr);
  if (file_ != stdout) {
    std::setvbuf(file_, nullptr, _IONBF, 0);
  }
}

Output::~Output() {
  if (file_ != nullptr && file_ != stdout) {
    std::fclose(file_);
  }
}

void Output::write_pending() {
  constexpr int kBitsBetweenFlushes = 23;
  if (file_ == stdout && is_terminal(stdout)) {
    write_to_terminal(stdout, pending);
  } else {
    require_written(std::fwrite(pending.data(), 1, pending.size(), file_) == pending.size());
  }
  if (file_ != stdout && written_ >> kBitsBetweenFlushes != size() >> kBitsBetweenFlushes) {
    start_flushing(file_);
  }
  written_ += pending.size();
  pending.clear();
}

void Output::cut_to(uint64_t size) {
  write_pending();
  require_written(cut_file(file_, size));
  written_ = size;
}

void Output::close() {
  write_pending();
  require_written(file_ == stdout
                      ? std::fflush(stdout) == 0
                      : flush_to_disk(file_) && std::fclose(std::exchange(file_, nullptr)) == 0);
}

}  // namespace frontend
