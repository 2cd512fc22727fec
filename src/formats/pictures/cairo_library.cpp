#include "formats/pictures/cairo_library.hpp"

#include <dlfcn.h>

#include "core/error.hpp"

namespace femish {

void* cairo_symbol(const char* name) {
  void* library = dlopen("libcairo.so.2", RTLD_LAZY | RTLD_LOCAL);
  void* symbol = library != nullptr ? dlsym(library, name) : nullptr;
  if (symbol != nullptr) return symbol;
  throw Error("Pictures need the Cairo library, which did not load")
      .because(dlerror())
      .to_fix("install what Debian calls libcairo2");
}

}  // namespace femish
