#include "decoders/parts/record_area.h"

namespace legacy {
namespace {

// Empty if the header is right.
std::string disagreement(const Extent& extent) {
  if (extent.present < extent.counted) {
    return concat("the file is shorter than its header says: it holds ", extent.present, " of ",
                  extent.counted, " records; salvage=yes reads those");
  }
  if (extent.has_uncounted()) {
    return concat("the header's record count is ", extent.counted, " but the file holds ",
                  extent.present, "; salvage=yes reads them all");
  }
  return {};
}

// Records past a count that is not zero are usually old ones that a program left behind.
bool is_serious(const Extent& extent) {
  return extent.present < extent.counted || (extent.counted == 0 && extent.has_uncounted());
}

}  // namespace

uint64_t Extent::readable(bool salvage) const {
  if (!salvage && is_serious(*this)) {
    fail(Fault::damaged, disagreement(*this));
  }
  return salvage ? present : counted;
}

void Extent::check(const Report& report) const {
  if (present != counted) {
    say(report, is_serious(*this) ? Severity::error : Severity::warning, disagreement(*this));
  }
}

}  // namespace legacy
