#pragma once

#include <functional>

#include "decoders/base/value.h"
#include "decoders/contract/options.h"
#include "decoders/contract/schema.h"
#include "decoders/formats/fdb/directory.h"
#include "decoders/parts/value_builder.h"

namespace legacy::fdb {

// What a tag means in SQL.
ColumnType column_type_of(Tag tag);
EncodingChoice encoding_for(const Options& options);
Schema schema_of(const std::vector<StoredColumn>& columns, const Options& options);
// Which of a file's tables table= means: an exact name wins over one that differs in case.
// `stored_name(index)` gives nothing for a table to pass over.
std::optional<size_t> choose_table(
    size_t count, const std::function<std::optional<std::string>(size_t)>& stored_name,
    const Options& options);
// By its name in legacy_columns, in one of the converters or in SQL; nothing if it is none.
std::optional<Tag> tag_named(std::string_view name);

// The value of a cell that is no text. `bits` is its payload, or the 64 bits that this points at.
Value number_in(Tag tag, uint64_t bits);
// What inserting the value into a converted database would have made of it.
Value with_affinity(Value value, ColumnType type, ValueBuilder& values);

}  // namespace legacy::fdb
