#include "decoders/catalog/foreign.h"

#include "decoders/base/ascii.h"
#include "decoders/contract/folder.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

using namespace std::string_view_literals;

struct Signature {
  size_t offset;
  std::string_view bytes;
  std::string_view what;
};

constexpr std::string_view kAccess =
    "a Microsoft Access database, which is not read; mdbtools exports its tables";
constexpr std::string_view kPalmDesktop =
    "an archive of Palm Desktop, which is not read; the .pdb files in its Backup folder are";

constexpr std::string_view kRenamedZip =
    "it is a zip, which is read only if its name ends in .zip; rename or unpack it";

constexpr Signature kSignatures[] = {
    {4, "Standard Jet DB", kAccess},
    {4, "Standard ACE DB", kAccess},
    {0, "\0\1BA"sv, kPalmDesktop},
    {0, "\0\1BD"sv, kPalmDesktop},
    {0, "\0\1DT"sv, kPalmDesktop},
    {0, "\0\1PM"sv, kPalmDesktop},
    {5, "PalmSG Database", kPalmDesktop},
    {14, "tOpS", "a Clarion TopSpeed table, which is not read; export it with its own program"},
    {0, "Advantage Table",
     "an Advantage table, which is not read; Advantage Data Architect exports it as DBF"},
};

// The first page is of type 1, and has the page size and the version of the layout.
bool is_interbase(ByteView start) {
  if (start.size() < 20 || start.u8(0) != 1 || start.u8(1) != 0) {
    return false;
  }
  const uint32_t page = start.le<uint16_t>(16);
  const uint32_t layout = start.le<uint16_t>(18) & 0x7FFFU;
  return page >= 1024 && (page & (page - 1)) == 0 && layout >= 8 && layout <= 20;
}

// As one that unpacks itself does.
bool ends_as_zip(Reader& file) {
  constexpr uint64_t kRecordBytes = 22;
  return file.size() > kRecordBytes && file.at(file.size() - kRecordBytes, 4).chars() == "PK\5\6";
}

}  // namespace

std::optional<std::string> describe_foreign(const std::string& path, Reader& file) {
  const std::string ending = lowered(extension_of(path));
  const ByteView start = file.up_to(0, 32);
  const bool is_zip = start.chars().starts_with("PK\3\4");
  for (const Signature& signature : kSignatures) {
    if (start.size() > signature.offset &&
        start.from(signature.offset).chars().starts_with(signature.bytes)) {
      return concat("it is ", signature.what);
    }
  }
  if (is_interbase(start)) {
    return "it is an InterBase or Firebird database, which is not read; its own server exports its "
           "tables";
  }
  if (file.size() == 0) {
    return std::nullopt;
  }
  if (ending.empty()) {
    return is_zip ? std::optional(std::string(kRenamedZip)) : std::nullopt;
  }
  if (lists_word("mdb accdb", ending) || lists_word("aba dba tda mpa", ending)) {
    return concat("it is named as ", ending.ends_with("db") ? kAccess : kPalmDesktop);
  }
  if (ending == "zip") {
    return "it is a zip inside a zip, which is not read; unpack the outer one";
  }
  if ((is_zip && (is_named_as_backup(path) || all_digits(ending))) ||
      (ending == "exe" && ends_as_zip(file))) {
    return std::string(kRenamedZip);
  }
  if (lists_word("rar 7z arj lzh lha arc zoo cab tar gz tgz bz2 xz zst zipx", ending)) {
    return concat("it is a .", ending, " archive, which is not read; unpack it");
  }
  return std::nullopt;
}

}  // namespace legacy
