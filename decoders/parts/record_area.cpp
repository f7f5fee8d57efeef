#include "decoders/parts/record_area.h"

namespace legacy {
namespace {

Error disagreement(const Extent& extent) {
  if (extent.has_uncounted()) {
    return {Fault::damaged,
            concat("the header's record count is ", extent.counted, " but the file holds ",
                   extent.present),
            by_salvage("; salvage=yes reads them all")};
  }
  return {Fault::damaged,
          concat("the file is shorter than its header says: it holds ", extent.present, " of ",
                 extent.counted, " records"),
          by_salvage("; salvage=yes reads those")};
}

// Records past a count that is not zero are usually old ones that a program left behind.
bool is_serious(const Extent& extent) {
  return extent.present < extent.counted || (extent.counted == 0 && extent.has_uncounted());
}

}  // namespace

uint64_t Extent::readable(bool salvage) const {
  if (!salvage && is_serious(*this)) {
    throw disagreement(*this);
  }
  return salvage ? present : counted;
}

std::vector<std::string> Extent::remarks(bool salvage) const {
  if (has_uncounted()) {
    return {concat(present - counted, " whole records follow the ", counted,
                   " that its header counts",
                   salvage ? ", and are read too"
                           : ", and are left out; they may be old ones or the newest, and "
                             "salvage=yes reads them too")};
  }
  if (present < counted) {
    return {concat(counted - present, " of its ", counted, " records are lost")};
  }
  return {};
}

void Extent::check(const Report& report) const {
  if (present != counted) {
    Problem problem = problem_of(disagreement(*this));
    problem.severity = is_serious(*this) ? Severity::error : Severity::warning;
    report(std::move(problem));
  }
}

}  // namespace legacy
