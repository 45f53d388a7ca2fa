/* The locales, which are "C" and RISC OS's territories. */
#pragma once

#include "riscos/modules/clib/call.h"

/* LC_COLLATE and the rest have these bits. */
enum category { CATEGORY_COLLATE, CATEGORY_CTYPE, CATEGORY_MONETARY, CATEGORY_NUMERIC, CATEGORY_TIME };

enum territory_swi {
    TERRITORY_NUMBER = 0x43040,
    TERRITORY_NUMBER_TO_NAME = 0x43043,
    TERRITORY_CHARACTER_PROPERTY_TABLE = 0x43056,
    TERRITORY_LOWER_CASE_TABLE = 0x43057,
    TERRITORY_UPPER_CASE_TABLE = 0x43058,
    TERRITORY_COLLATE = 0x4305D,
    TERRITORY_READ_SYMBOLS = 0x4305E,
    TERRITORY_NAME_TO_NUMBER = 0x43060,
    TERRITORY_TRANSFORM_STRING = 0x43061,
};

/* 0 for the "C" locale. */
static inline uint32_t clib_territory(struct clib_call *call, enum category category)
{
    return get(library_statics(call)->territories[category]);
}

/* Makes the tables of <ctype.h> those of the present locale. */
void clib_fill_ctype(struct clib_call *call);
