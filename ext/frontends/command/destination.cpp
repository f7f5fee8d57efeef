#include "ext/frontends/command/destination.h"

#include "ext/frontends/support/system.h"

namespace frontend {
namespace {

[[noreturn]] void refuse_input(const std::filesystem::path& path) {
  throw WrongCall(text_of(path) + " is one of the files to be read");
}

}  // namespace

Destination::Destination(std::filesystem::path path, const Request& request,
                         const OutputKind* output)
    : path_(std::move(path)) {
  namespace fs = std::filesystem;
  const bool has_companions = output != nullptr && output->companions_of != nullptr;
  if (has_companions && !names_folder(path_of(request.last))) {
    if (!request.force) {
      require_absent(path_);
    }
    old_companions_ = output->companions_of(path_);
    fs::create_directory(draft_.emplace(absolute_of(path_).parent_path(), true).path());
  } else if (has_companions && fs::is_directory(path_) && !fs::is_empty(path_)) {
    throw WrongCall(text_of(path_) +
                    " holds files, which new tables might take for their own; name a new folder");
  } else if (!path_.empty()) {
    draft_.emplace(path_, request.force);
  }
  for (const std::string& input : request.paths) {
    if (std::error_code ignored;
        fs::is_regular_file(path_, ignored) && is_same_file(path_, path_of(input))) {
      refuse_input(path_);
    }
  }
}

void Destination::require_unread(const Attached& attached) const {
  std::vector<std::filesystem::path> files =
      draft_ ? draft_->replaced() : std::vector<std::filesystem::path>();
  if (old_companions_ && std::filesystem::exists(path_)) {
    files = {path_};
  }
  for (const std::filesystem::path& file : files) {
    if (attached.reads(text_of(file))) {
      refuse_input(file);
    }
  }
}

std::filesystem::path Destination::draft_path() const {
  return !draft_ ? path_ : old_companions_ ? draft_->path() / path_.filename() : draft_->path();
}

void Destination::publish() const {
  if (draft_) {
    draft_->publish(old_companions_.value_or(std::vector<std::filesystem::path>()));
  }
}

}  // namespace frontend
