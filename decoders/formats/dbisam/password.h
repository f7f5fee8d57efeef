#pragma once

#include <memory>

#include "decoders/contract/options.h"
#include "decoders/formats/dbisam/blowfish.h"

namespace legacy::dbisam {

inline constexpr Option kPassword{"password", Option::Kind::name};

using Cipher = std::shared_ptr<const Blowfish>;

// `check` is what the header holds to tell the right password by; `own` the table's code page, or
// null. Throws if the password is missing or wrong.
Cipher cipher_for(const Options& options, ByteView check, const Encoding* own);

// A file is clear up to `start`. Then comes a piece of `first_bytes`, and pieces of `other_bytes`
// to the end; each is encrypted as a chain of its own.
struct Pieces {
  uint64_t start = 0;
  uint64_t first_bytes = 0;
  uint64_t other_bytes = 0;
};

SourcePtr decrypted_source(SourcePtr source, Cipher cipher, Pieces pieces);

}  // namespace legacy::dbisam
