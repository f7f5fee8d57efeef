#include "decoders/formats/dbf/read/language_driver.h"

#include "decoders/base/ascii.h"
#include "decoders/system/paths.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

struct Driver {
  int code_page;
  std::string_view language_bytes;  // the first is the one to write
  std::string_view name = {};       // the dBASE 7 driver to write
};

constexpr int kUtf8 = 65001;

constexpr Driver kDrivers[] = {
    {437, "\x01\x09\x0B\x0D\x0F\x11\x15\x18\x19\x1B", "DB437US0"},
    {620, "\x69"},
    {737, "\x6A\x86"},
    {850, "\x02\x0A\x0E\x10\x12\x14\x16\x1A\x1D\x25\x37", "DB850US0"},
    {852, "\x64\x1F\x22\x23\x40\x87", "db852hdc"},
    {857, "\x6B\x88"},
    {860, "\x24"},
    {861, "\x67"},
    {863, "\x1C\x6C"},
    {865, "\x66\x08\x17"},
    {866, "\x65\x26", "DB866RU0"},
    {874, "\x7C\x50"},
    {895, "\x68"},
    {932, "\x7B\x13"},
    {936, "\x7A\x4D"},
    {949, "\x79\x4E"},
    {950, "\x78\x4F"},
    {1250, "\xC8"},
    {1251, "\xC9"},
    {1252, "\x03\x57\x58\x59", "DBWINUS0"},
    {1253, "\xCB"},
    {1254, "\xCA"},
    {1255, "\x7D"},
    {1256, "\x7E"},
    {1257, "\xCC"},
    {10000, "\x04"},
    {10006, "\x98"},
    {10007, "\x96"},
    {10029, "\x97"},
    {kUtf8, "\xF0"},
};

// Only one library knows F0, so UTF-8 is written with a .cpg instead.
Driver driver_to_write(const Encoding& encoding) {
  for (const Driver& driver : kDrivers) {
    if (driver.code_page == encoding.code_page() && driver.code_page != kUtf8) {
      return driver;
    }
  }
  return {0, ""};
}

}  // namespace

const Encoding* encoding_in_header(const Header& header) {
  for (const Driver& driver : kDrivers) {
    if (driver.language_bytes.find(static_cast<char>(header.language)) != std::string_view::npos) {
      return Encoding::numbered(driver.code_page);
    }
  }
  const std::string name = uppered(header.driver_name);
  if (name.starts_with("DBWIN")) {
    return Encoding::numbered(1252);
  }
  const size_t digits = name.find_first_of("0123456789");
  if (digits == std::string::npos) {
    return nullptr;
  }
  // DB866RU0 and ANSI1251 carry their code page; Borland calls Kamenicky 867.
  const std::string number =
      name.substr(digits, name.find_first_not_of("0123456789", digits) - digits);
  return number == "867" ? Encoding::numbered(895) : Encoding::named(number);
}

std::string cpg_path_of(const std::string& table_path) {
  return find_companion(table_path, "cpg").value_or(with_extension(table_path, "cpg"));
}

std::optional<std::string> name_in_cpg(const std::string& cpg_path) {
  const auto stamp = stamp_of(cpg_path);
  if (!stamp || stamp->kind != FileStamp::Kind::regular) {
    return std::nullopt;
  }
  return naming(cpg_path, [&] {
    Reader reader(file_stream(cpg_path));
    return std::string(trimmed(ByteView(trimmed(reader.up_to(0, 64).chars())).until('\n').chars()));
  });
}

const Encoding* encoding_in_cpg(const std::string& cpg_path) {
  const std::string name = name_in_cpg(cpg_path).value_or("");
  // A bare ANSI means "whatever the writer's Windows used", which names no page.
  return equal_ignoring_case(name, "ansi") ? nullptr : Encoding::named(name);
}

uint8_t language_byte_for(const Encoding& encoding) {
  const std::string_view bytes = driver_to_write(encoding).language_bytes;
  return bytes.empty() ? 0 : static_cast<uint8_t>(bytes[0]);
}

bool needs_cpg(const Encoding& encoding) {
  return language_byte_for(encoding) == 0 || encoding.code_page() == 1255 ||
         encoding.code_page() == 1256;
}

std::string_view driver_name_for(const Encoding& encoding) {
  return driver_to_write(encoding).name;
}

std::string cpg_text_for(const Encoding& encoding) {
  const std::string_view name = encoding.name();
  if (name.starts_with("iso-")) {
    return std::string(name.substr(4));
  }
  return name.starts_with("cp") || name.starts_with("windows") ? concat(encoding.code_page())
                                                               : uppered(name);
}

}  // namespace legacy::dbf
