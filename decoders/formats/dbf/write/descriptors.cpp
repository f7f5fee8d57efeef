#include "decoders/formats/dbf/write/descriptors.h"

#include "decoders/base/ascii.h"

namespace legacy::dbf {

bool is_memo(const FieldSpec& field) {
  return field.type == 'M' || field.type == 'G' || field.type == 'W' ||
         (field.type == 'B' && field.width != 8);
}

bool is_varying(const FieldSpec& field) { return field.type == 'V' || field.type == 'Q'; }

uint8_t visual_foxpro_version_for(const FieldSpec& field) {
  return is_varying(field) || field.type == 'W' ? 0x32 : field.type == '+' ? 0x31 : 0x30;
}

std::string stored_name_for(const std::string& name, const Dialect& dialect, TextEncoder& encoder) {
  const bool has_control =
      std::any_of(name.begin(), name.end(), [](char c) { return static_cast<uint8_t>(c) < ' '; });
  std::string stored;
  if (trimmed(name).empty() || has_control || !encoder.encode(name, stored)) {
    fail(Fault::usage, "the column name '", name, "' cannot be written in ",
         encoder.encoding().name());
  }
  if (stored.size() > dialect.longest_name) {
    fail(Fault::usage, "the column name ", name, " is longer than the ", dialect.longest_name,
         " bytes that ", dialect.name, " allows");
  }
  return stored;
}

std::string descriptor(const FieldSpec& field, const Dialect& dialect, uint32_t offset) {
  const bool counted = field.type == '+';
  const std::string size = {static_cast<char>(field.width), static_cast<char>(field.decimals)};
  std::string bytes(dialect.is_level7() ? 48 : 32, '\0');
  overwrite(bytes, 0, field.name);
  if (dialect.is_level7()) {
    overwrite(bytes, 32, field.type + size);
    bytes[42] = counted ? 1 : 0;
    return bytes;
  }
  bytes[11] = counted && dialect.is_visual_foxpro() ? 'I' : field.type;
  overwrite(bytes, 16, size);
  if (dialect.memo == MemoKind::fpt) {
    overwrite(bytes, 12, le_bytes(offset));
  }
  if (dialect.is_visual_foxpro()) {
    const bool binary = std::string_view("I+BYTQW0").find(field.type) != std::string_view::npos;
    bytes[18] =
        static_cast<char>((field.type == '0' ? 1 : 0) | (field.nullable ? kNullableField : 0) |
                          (binary ? kBinaryField : 0) | (counted ? kAutoincrementField : 0));
    bytes[19] = bytes[23] = counted ? 1 : 0;
  }
  return bytes;
}

}  // namespace legacy::dbf
