#pragma once

#include "decoders/streams/expansion.h"
#include "decoders/tree/zip_directory.h"

namespace legacy {

// How to expand a member. Throws if it is encrypted, or neither stored nor deflated.
Compressed describe_member(const SourcePtr& zip, const ZipEntry& entry);

}  // namespace legacy
