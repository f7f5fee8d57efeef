#include "decoders/catalog/formats.h"

#include <array>

#include "decoders/base/ascii.h"
#include "decoders/formats/csv/format.h"
#include "decoders/formats/dbf/format.h"
#include "decoders/formats/dbisam/format.h"
#include "decoders/formats/fdb/format.h"
#include "decoders/formats/palmdb/format.h"
#include "decoders/formats/paradox/format.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

// Those whose content is the most distinctive come first, and CSV last.
constexpr std::array kModules = {&dbisam::kFormat, &dbf::kFormat,     &fdb::kFormat,
                                 &palmdb::kFormat, &paradox::kFormat, &csv::kFormat};

}  // namespace

std::span<const Format* const> modules() { return kModules; }

std::span<const Format* const> formats() { return modules().first(kModules.size() - 1); }

const Format* format_by_name_alone(std::string_view path) {
  return lists_word(csv::kFormat.extensions, lowered(extension_of(path))) ? &csv::kFormat : nullptr;
}

const Format& export_format() { return dbf::kFormat; }

const Format* format_by_extension(std::string_view path) {
  for (const Format* format : formats()) {
    if (lists_word(format->extensions, lowered(extension_of(path)))) {
      return format;
    }
  }
  return nullptr;
}

const Format* identify(const std::string& path) {
  Reader reader(file_stream(path));
  for (const Format* format : formats()) {
    if (format->recognises(reader)) {
      return format;
    }
  }
  return nullptr;
}

const Format* identify_if_readable(const std::string& path) {
  try {
    return identify(path);
  } catch (const Error&) {
    return nullptr;
  }
}

}  // namespace legacy
