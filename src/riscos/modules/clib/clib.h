/* SharedCLibrary: the C library and its kernel, in host code. */
#pragma once

#include "riscos/module.h"

extern const struct builtin_module shared_c_library_module, tiny_stubs_module;
