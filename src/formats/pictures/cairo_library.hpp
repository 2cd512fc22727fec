#pragma once

#include <cairo/cairo-svg.h>
#include <cairo/cairo.h>

namespace femish {

/// The address of one of Cairo's functions. Cairo brings twenty libraries with it, which would add
/// a tenth to the time of a small job, so it is loaded when the first picture is drawn.
void* cairo_symbol(const char* name);

}  // namespace femish

/// CAIRO(fill)(context) calls cairo_fill(context).
#define CAIRO(name)                                                                      \
  ([] {                                                                                  \
    static const auto function =                                                         \
        reinterpret_cast<decltype(&cairo_##name)>(femish::cairo_symbol("cairo_" #name)); \
    return function;                                                                     \
  }())
