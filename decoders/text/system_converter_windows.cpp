#include <windows.h>

#include "decoders/base/error.h"
#include "decoders/text/system_converter.h"

namespace legacy {

struct SystemConverter::State {
  bool convert(UINT from, UINT to, std::string_view text, std::string& out) {
    if (text.empty()) {
      return true;
    }
    const int length = static_cast<int>(text.size());
    wide.resize(text.size());
    const int units =
        MultiByteToWideChar(from, MB_ERR_INVALID_CHARS, text.data(), length, wide.data(), length);
    if (units == 0) {
      return false;
    }
    // Windows substitutes what the target lacks; TextEncoder notices by decoding the result.
    const size_t before = out.size();
    out.resize(before + static_cast<size_t>(units) * 4);
    const int bytes = WideCharToMultiByte(to, 0, wide.data(), units, out.data() + before, units * 4,
                                          nullptr, nullptr);
    out.resize(before + static_cast<size_t>(bytes));
    return bytes > 0;
  }

  UINT code_page = 0;
  std::wstring wide;
};

SystemConverter::SystemConverter(const Encoding& encoding) : state_(std::make_unique<State>()) {
  state_->code_page = static_cast<UINT>(encoding.code_page());
  if (IsValidCodePage(state_->code_page) == 0) {
    fail(Fault::unsupported, "this Windows lacks code page ", encoding.code_page());
  }
}

SystemConverter::~SystemConverter() = default;

bool SystemConverter::to_utf8(std::string_view stored, std::string& out) {
  return state_->convert(state_->code_page, CP_UTF8, stored, out);
}

bool SystemConverter::from_utf8(std::string_view utf8, std::string& out) {
  return state_->convert(CP_UTF8, state_->code_page, utf8, out);
}

}  // namespace legacy
