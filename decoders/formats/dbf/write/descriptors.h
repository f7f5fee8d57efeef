#pragma once

#include "decoders/formats/dbf/write/dialect.h"
#include "decoders/text/text_encoder.h"

// What a header says of a new field.
namespace legacy::dbf {

bool is_memo(const FieldSpec& field);
bool is_varying(const FieldSpec& field);
// The oldest version byte that allows it.
uint8_t visual_foxpro_version_for(const FieldSpec& field);

// Throws if the dialect or the encoding cannot hold it.
std::string stored_name_for(const std::string& name, const Dialect& dialect, TextEncoder& encoder);
// The field's name is as stored, and `offset` its place in a record.
std::string descriptor(const FieldSpec& field, const Dialect& dialect, uint32_t offset);

}  // namespace legacy::dbf
