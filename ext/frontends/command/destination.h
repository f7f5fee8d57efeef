#pragma once

#include "ext/frontends/command/commands.h"
#include "ext/frontends/outputs/registry.h"
#include "ext/frontends/support/output.h"

namespace frontend {

// A file or folder that `convert` will write, unless its path is empty.
class Destination {
 public:
  // Throws WrongCall if it may not be written.
  Destination(std::filesystem::path path, const Request& request,
              const OutputKind* output = nullptr);

  // Throws WrongCall if what has been drafted so far would replace an input.
  void require_unread(const Attached& attached) const;
  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path draft_path() const;
  void publish() const;

 private:
  std::filesystem::path path_;
  std::optional<Draft> draft_;
  // A file with companions is drafted in a folder, whose files move out together.
  std::optional<std::vector<std::filesystem::path>> old_companions_;
};

}  // namespace frontend
