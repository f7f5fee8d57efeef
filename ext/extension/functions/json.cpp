#include "ext/extension/functions/json.h"

#include "decoders/base/numbers.h"
#include "ext/extension/functions/functions.h"

namespace legacy::ext {

std::string json_of(Value value) {
  if (!value.is_text()) {
    return value.is_null() ? "null" : number_text(value);
  }
  const OwnedValue valid = text_or_null(value.bytes());
  std::string json = "\"";
  for (const char c : valid.get().bytes()) {
    if (static_cast<uint8_t>(c) < ' ') {
      json += concat("\\u00", c >> 4, "0123456789abcdef"[c & 15]);
    } else {
      json += concat(c == '"' || c == '\\' ? "\\" : "", c);
    }
  }
  return json + '"';
}

}  // namespace legacy::ext
