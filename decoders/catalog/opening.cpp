#include "decoders/catalog/opening.h"

#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"
#include "decoders/catalog/hints.h"
#include "decoders/contract/folder.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"
#include "decoders/tree/patience.h"
#include "decoders/tree/walk.h"

namespace legacy {
namespace {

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

std::string only_table_in(const std::string& zip, const Format& format, const Options& options) {
  constexpr size_t kMostNamed = 8;
  std::vector<std::string> tables;
  std::vector<std::string> backups;
  for (const Met& met : walk(zip, Reaching::subfolders)) {
    if (met.kind != Met::Kind::file || file_name_of(met.path).starts_with("._")) {
      continue;
    }
    const Format* actual = identify_if_readable(met.path);
    if (actual != nullptr ? actual == &format
                          : lists_word(format.extensions, lowered(extension_of(met.path)))) {
      (is_named_as_backup(met.path) ? backups : tables).push_back(met.path);
    }
  }
  tables = tables.empty() ? backups : tables;
  if (tables.size() == 1) {
    return tables[0];
  }
  std::string names;
  for (size_t index = 0; index < std::min(tables.size(), kMostNamed); ++index) {
    names += concat(index == 0 ? "" : ", ", printable(options.as_typed(tables[index])));
  }
  if (tables.empty()) {
    fail(Fault::usage, "the zip holds no file that is ", format.description,
         "; legacy_tables lists what it has");
  }
  fail(Fault::usage, "the zip holds ", tables.size(), " tables; name one of them: ", names,
       tables.size() > kMostNamed ? ", ..." : "");
}

}  // namespace

std::shared_ptr<Table> open_file(const Format& format, const std::string& path,
                                 const Options& options) {
  const std::string file =
      Location(path).is_archive()
          ? naming_file(path, [&] { return only_table_in(path, format, options); })
          : path;
  return naming_file(file, [&] {
    for (Patience patience(file, std::chrono::milliseconds(50));;) {
      try {
        return format.open(file, options);
      } catch (const Error& error) {
        if (error.fault() != Fault::damaged || !patience.waits()) {
          explain_wrong_file(format, file);
          throw error.followed_by(hint_for(file, options));
        }
      }
    }
  });
}

}  // namespace legacy
