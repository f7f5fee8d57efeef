// In place of the POSIX mappings, closing and iconv, none of which Emscripten has in full.
#include <unistd.h>

#include "decoders/base/error.h"
#include "decoders/system/closing.h"
#include "decoders/system/file.h"
#include "decoders/system/mapping.h"
#include "decoders/system/process.h"
#include "decoders/text/system_converter.h"

// From library.js. It returns the length of the UTF-8, or -1 if the bytes are not valid.
extern "C" int legacy_decode(int code_page, const char* stored, size_t length, char* out,
                             size_t room);

namespace legacy {

bool Mapping::are_guarded() { return false; }

std::unique_ptr<Mapping> Mapping::create(const File& /*file*/, const std::string& /*path*/,
                                         uint64_t /*size*/) {
  return nullptr;
}

Mapping::~Mapping() = default;

bool Mapping::is_lost() const { return false; }

// It is linked in.
void keep_library_loaded() noexcept {}

// There are no locks to lose.
void close_sparing_host(int descriptor) noexcept { ::close(descriptor); }

std::optional<int> take_parked(FileId /*file*/, int /*mode*/) { return std::nullopt; }

struct SystemConverter::State {
  const Encoding& encoding;
};

SystemConverter::SystemConverter(const Encoding& encoding) : state_(new State{encoding}) {}

SystemConverter::~SystemConverter() = default;

bool SystemConverter::to_utf8(std::string_view stored, std::string& out) {
  const size_t before = out.size();
  const size_t room = stored.size() * 3;
  out.resize(before + room);
  const int length = legacy_decode(state_->encoding.code_page(), stored.data(), stored.size(),
                                   out.data() + before, room);
  out.resize(before + static_cast<size_t>(std::max(length, 0)));
  return length >= 0;
}

bool SystemConverter::from_utf8(std::string_view /*utf8*/, std::string& /*out*/) {
  fail(Fault::unsupported, "a browser can read ", state_->encoding.name(), " but not write it");
}

}  // namespace legacy
