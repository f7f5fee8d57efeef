#pragma once

#include <string>
#include <vector>

#include "decoders/contract/folder.h"

// What the tables beside one say about it, by the survey of its folder.
namespace legacy {

// Null outside a connection.
std::shared_ptr<Folder> folder_around(const std::string& table_path, const Options& options,
                                      bool thoroughly = false);

// The encodings of the first `most` tables of that format, each by its own evidence.
std::vector<EncodingChoice> encodings_in(Folder& folder, std::string_view format, size_t most);

// The one that most of those with enough text agree on. Null if there is none.
const Encoding* usual_encoding_beside(const std::string& table_path, std::string_view format,
                                      const Options& options);

}  // namespace legacy
