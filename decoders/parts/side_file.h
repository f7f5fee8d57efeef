#pragma once

#include <functional>
#include <optional>
#include <string>

#include "decoders/base/limits.h"
#include "decoders/contract/problem.h"
#include "decoders/streams/reader.h"
#include "decoders/tree/watch.h"

namespace legacy {

inline constexpr Remedy kValueAsNull = by_salvage("; salvage=yes reads such a value as NULL");

// A table's memo or blob file. Its problems are errors only for the values that lie in it.
struct SideFile {
  // `kind` is "memo" or "blob". `inspect` reads the header, and may throw. `stand_in`, unless
  // null, is read in place of the file.
  void open(std::string_view kind, ReadAccess access, Watch& watch,
            const std::function<void(Reader&)>& inspect, SourcePtr stand_in = nullptr);
  // For when it is needed, but has no `source`.
  [[noreturn]] void refuse() const;
  void check(const Report& report) const;

  std::string path;
  SourcePtr source;  // null if there is a problem
  std::optional<Error> problem;
};

// Opens the file when a value is first read from it.
class SideReader {
 public:
  // A `glance` reads only the first few values.
  explicit SideReader(const SideFile& file, bool glance = false) : file_(file), glance_(glance) {}

  // Returns `read_value(reader)`, naming the block and the file in any error.
  template <class Read>
  auto read(uint64_t block, Read read_value) {
    if (!file_.source) {
      file_.refuse();
    }
    try {
      if (!reader_) {
        reader_.emplace(glance_ ? file_.source->open_latest() : file_.source->open());
      }
      try {
        return read_value(*reader_);
      } catch (const Error&) {
        if (!catch_up()) {
          throw;
        }
      }
      return read_value(*reader_);
    } catch (const Error& error) {
      throw error.within(place(block));
    }
  }

  // Throws if what was read may have come from a file that was cut short.
  void verify() const {
    if (reader_) {
      reader_->verify();
    }
  }
  // For when the file may have been written to.
  void forget() { reader_.reset(); }

 private:
  bool catch_up();
  std::string place(uint64_t block) const;

  const SideFile& file_;
  bool glance_;
  std::optional<Reader> reader_;
};

// Throws if a value of this length, starting there, cannot be in the file or is over the limit.
void require_value_fits(const Reader& file, uint64_t offset, uint64_t length);

}  // namespace legacy
