#include <iconv.h>

#include <cerrno>
#include <mutex>
#include <new>

#include "decoders/base/error.h"
#include "decoders/text/system_converter.h"

namespace legacy {
namespace {

// Opening and closing load and unload the C library's converter modules. Its own lock for that is
// invisible to ThreadSanitizer, which would report races to every host that uses it.
std::mutex module_loading;

// One direction, opened when first used.
class Conversion {
 public:
  Conversion(const char* from, const char* to) : from_(from), to_(to) {}
  Conversion(const Conversion&) = delete;
  Conversion& operator=(const Conversion&) = delete;
  ~Conversion() {
    if (handle_ != nullptr) {
      const std::lock_guard lock(module_loading);
      iconv_close(handle_);
    }
  }

  bool append(std::string_view text, std::string& out) {
    if (handle_ == nullptr) {
      open();
    }
    const size_t before = out.size();
    size_t room = text.size() * 3;
    out.resize(before + room);
    char* input = const_cast<char*>(text.data());
    size_t left = text.size();
    char* output = out.data() + before;
    const bool converted = iconv(handle_, &input, &left, &output, &room) == 0;
    out.resize(converted ? out.size() - room : before);
    return converted;
  }

 private:
  void open() {
    const std::lock_guard lock(module_loading);
    iconv_t handle = iconv_open(to_, from_);
    if (reinterpret_cast<intptr_t>(handle) == -1) {
      if (errno == ENOMEM) {
        throw std::bad_alloc();
      }
      fail(Fault::unsupported, "this system's iconv cannot convert ", from_, " to ", to_);
    }
    handle_ = handle;
  }

  const char* from_;
  const char* to_;
  iconv_t handle_ = nullptr;
};

}  // namespace

struct SystemConverter::State {
  explicit State(const char* name) : decoding(name, "UTF-8"), encoding("UTF-8", name) {}

  Conversion decoding;
  Conversion encoding;
};

SystemConverter::SystemConverter(const Encoding& encoding)
    : state_(std::make_unique<State>(encoding.iconv_name())) {}

SystemConverter::~SystemConverter() = default;

bool SystemConverter::to_utf8(std::string_view stored, std::string& out) {
  return state_->decoding.append(stored, out);
}

bool SystemConverter::from_utf8(std::string_view utf8, std::string& out) {
  return state_->encoding.append(utf8, out);
}

}  // namespace legacy
