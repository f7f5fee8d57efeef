#include "decoders/parts/side_file.h"

#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy {

void SideFile::open(std::string_view kind, ReadAccess access, Watch& watch,
                    const std::function<void(Reader&)>& inspect, SourcePtr stand_in) {
  watch.add(path);
  if (!stand_in && !stamp_of(path)) {
    watch.add(folder_of(path));
    problem = Error(Fault::missing, concat("the ", kind, " file ", path, " is missing"),
                    {"memo=", " (memo= gives its path)"});
    return;
  }
  try {
    SourcePtr opened = stand_in ? std::move(stand_in) : file_source(path, access.for_jumps());
    Reader reader(opened->open_latest());
    inspect(reader);
    source = std::move(opened);
  } catch (const Error& error) {
    if (error.fault() == Fault::io) {
      throw error.within(path);
    }
    problem = Error(Fault::damaged,
                    concat("the ", kind, " file ", path, " cannot be read: ", error.what()));
  }
}

void SideFile::refuse() const {
  throw problem.value_or(Error(Fault::missing, "the table has no file for its long values"));
}

void SideFile::check(const Report& report) const {
  if (problem) {
    report(problem_of(problem->mended_by(kValueAsNull)));
  }
}

// The table's own program may have added a value since the statement began.
bool SideReader::catch_up() {
  verify();
  Reader latest(file_.source->open_latest());
  if (reader_ && latest.size() <= reader_->size()) {
    return false;
  }
  reader_ = std::move(latest);
  return true;
}

std::string SideReader::place(uint64_t block) const {
  return concat("block ", block, " of ", file_name_of(file_.path));
}

void require_value_fits(const Reader& file, uint64_t offset, uint64_t length) {
  if (!file.holds(offset, length)) {
    fail(Fault::damaged, "its ", length, " bytes run past the end of the file");
  }
  if (length > kMaxValueBytes) {
    fail(Fault::too_big, "its ", length, " bytes are over the limit of ", kMaxValueBytes);
  }
}

}  // namespace legacy
