#pragma once

#include "decoders/streams/source.h"

// A file of the system's own. Location also opens the members of zips.
namespace legacy {

// All sources of one state of a file share one mapping, across connections too.
SourcePtr disk_source(const std::string& path, bool mmap);
// With ordinary reads.
std::shared_ptr<Stream> disk_stream(const std::string& path);

}  // namespace legacy
