/* The Draw module. */
#pragma once

#include "riscos/module.h"

extern const struct builtin_module draw_module;
