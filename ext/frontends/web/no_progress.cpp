// In place of the command's bar: the page has its own, and no threads.
#include "ext/frontends/command/progress.h"

namespace frontend {

Progress::Progress(uint64_t total) : total_(total) {}

Progress::~Progress() = default;

}  // namespace frontend
