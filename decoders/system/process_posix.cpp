#include <dlfcn.h>

#include "decoders/system/process.h"

namespace legacy {

void keep_library_loaded() noexcept {
  Dl_info self = {};
  if (::dladdr(reinterpret_cast<void*>(&keep_library_loaded), &self) != 0) {
    ::dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_NODELETE);
  }
}

}  // namespace legacy
