#pragma once

#include <memory>

#include "decoders/contract/format.h"
#include "ext/extension/table/connection.h"

namespace legacy::ext {

void register_module(const std::shared_ptr<Connection>& connection, const Format& format);

}  // namespace legacy::ext
