#pragma once

#include <functional>
#include <string>
#include <vector>

#include "decoders/base/error.h"

// The files that a folder, a zip or a pattern stands for.
namespace legacy {

// Gets each subfolder or zip that cannot be read.
using OnTrouble = std::function<void(const std::string& place, const Error& error)>;

std::vector<std::string> files_in(std::string path);
std::vector<std::string> files_at_any_depth(const std::string& path, const OnTrouble& on_trouble);

}  // namespace legacy
