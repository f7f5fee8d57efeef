#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// The cards of RFC 2426, from Address and Contacts.
std::unique_ptr<Sink> vcard_sink(const Target& target);

}  // namespace frontend
