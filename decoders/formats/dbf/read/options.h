#pragma once

#include "decoders/contract/options.h"

// The options that only this format has.
namespace legacy::dbf {

inline constexpr Option kLongNames{"long_names"};
inline constexpr Option kContainer{"container", Option::Kind::path, Option::Scope::file};
inline constexpr Option kDetachIndex{"detach_index"};
inline constexpr Option kIndexes{"indexes", Option::Kind::name, Option::Scope::file};
inline constexpr Option kProgram{"program", Option::Kind::choice, Option::Scope::folder,
                                 "foxpro clipper harbour"};
inline constexpr Option kDialect{"dialect", Option::Kind::text, Option::Scope::new_file};

}  // namespace legacy::dbf
