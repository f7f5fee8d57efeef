#include "ext/frontends/support/output.h"

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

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

void require_absent(const fs::path& target) {
  if (fs::exists(fs::symlink_status(target))) {
    throw WrongCall(text_of(target) + " exists; --force replaces it");
  }
}

}  // namespace

Draft::Draft(fs::path target, bool may_replace)
    : target_(std::move(target)), may_replace_(may_replace) {
  if (!may_replace) {
    require_absent(target_);
  }
  const std::string name = ".sqlite-legacy-" + std::to_string(std::random_device()()) + ".partial";
  path_ = fs::absolute((fs::is_directory(target_) ? target_ : target_.parent_path()) / name);
}

Draft::~Draft() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void Draft::publish() const {
  stop_if_asked();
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
    for (const fs::path& file : std::vector<fs::path>(fs::directory_iterator(path_), {})) {
      fs::rename(file, target_ / file.filename());
    }
  } else {
    fs::rename(path_, target_);
  }
}

Output::Output(const fs::path& path) : file_(create_file(path)) {
  require_written(file_ != nullptr);
  std::setvbuf(file_, nullptr, _IONBF, 0);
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
