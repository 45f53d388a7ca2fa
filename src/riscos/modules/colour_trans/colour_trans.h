/* The ColourTrans module. */
#pragma once

#include "riscos/module.h"

extern const struct builtin_module colour_trans_module;
