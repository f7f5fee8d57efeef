#include <windows.h>

#include "decoders/system/process.h"

namespace legacy {

void keep_library_loaded() noexcept {
  HMODULE self = nullptr;
  ::GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       reinterpret_cast<const wchar_t*>(&keep_library_loaded), &self);
}

}  // namespace legacy
