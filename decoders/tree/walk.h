#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/error.h"
#include "decoders/streams/source.h"
#include "decoders/system/file_stamp.h"

// The one walk through folders and zips. It passes over nothing without saying so.
namespace legacy {

struct Met {
  enum class Kind : uint8_t {
    file,
    stray,    // a member of a zip that no path leads to
    special,  // a pipe, a device, or a link to nothing
    folder,   // that was entered
    archive,  // likewise
    hidden,   // a folder or zip that was not, since its name starts with a dot
    deeper,   // one that lies deeper than was asked
    again,    // one that was entered under another name
    unreadable,
  };

  std::string path;
  Kind kind = Kind::file;
  FileStamp stamp;
  std::optional<Error> error;  // for what is unreadable or stray
  std::function<std::shared_ptr<Stream>()> open_stray;
};

enum class Reaching : uint8_t { top, subfolders, subfolders_and_zips };

// All that lies in a folder or zip, sorted by path. `top` is empty for the working directory. It
// follows links. Throws only if `top` itself cannot be read.
std::vector<Met> walk(const std::string& top, Reaching reaching);

}  // namespace legacy
