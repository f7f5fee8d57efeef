#include "decoders/catalog/formats.h"

#include <array>

#include "decoders/catalog/pattern_table.h"
#include "decoders/formats/dbf/format.h"
#include "decoders/formats/dbisam/format.h"
#include "decoders/formats/fdb/format.h"
#include "decoders/formats/palmdb/format.h"
#include "decoders/storage/glob.h"

namespace legacy {
namespace {

// Those whose content is the most distinctive come first.
constexpr std::array kFormats = {&dbisam::kFormat, &dbf::kFormat, &fdb::kFormat, &palmdb::kFormat};

void explain_wrong_file(const Format& format, const std::string& path) {
  const auto stamp = stamp_of(path);
  if (!stamp || stamp->kind != FileStamp::Kind::regular) {
    return;
  }
  if (stamp->size == 0) {
    fail(Fault::usage, "the file is empty");
  }
  if (const Format* actual = identify(path); actual != nullptr && actual != &format) {
    fail(Fault::usage, "it is ", actual->description, ", not ", format.description, "; use USING ",
         actual->name);
  }
}

}  // namespace

std::span<const Format* const> formats() { return kFormats; }

const Format& export_format() { return dbf::kFormat; }

const Format* identify(const std::string& path) {
  Reader reader(file_stream(path));
  for (const Format* format : kFormats) {
    if (format->recognises(reader)) {
      return format;
    }
  }
  return nullptr;
}

std::shared_ptr<Table> open_file(const Format& format, const std::string& path,
                                 const Options& options) {
  return naming_file(path, [&] {
    try {
      return format.open(path, options);
    } catch (const Error&) {
      explain_wrong_file(format, path);
      throw;
    }
  });
}

std::shared_ptr<Table> open_table(const Format& format, const std::string& path,
                                  const Options& options) {
  return is_pattern(path) ? open_pattern(format, path, options) : open_file(format, path, options);
}

}  // namespace legacy
