/* Mode selectors and mode strings, which describe a mode that has no number. */
#pragma once

#include "base/guest_memory.h"
#include "mos/vdu/modes.h"

enum {
    SELECTOR_HEADER = 5, /* words: flags, width, height, log2 of the depth, and frame rate */
    MOST_OVERRIDES = 32, /* each is a mode variable's number and its value; then comes -1 */
    LONGEST_SELECTOR = SELECTOR_HEADER + 2 * MOST_OVERRIDES + 1,
};

struct selector {
    uint32_t words[LONGEST_SELECTOR];
    size_t length;
};

extern const struct os_error error_mode_not_available;

const struct os_error *selector_read(const struct guest_memory *memory, uint32_t address,
                                     struct selector *selector);

/* Such as "X640 Y480 C256 EX1 EY1 F60". `*is_grey` is set by G in place of C. */
const struct os_error *selector_parse(const char *text, struct selector *selector, bool *is_grey);

/* Each side is from a character's size to LARGEST_SCREEN_SIDE. */
const struct os_error *selector_mode(const struct selector *selector, struct mode *mode);

/* The mode of a workspace list, with which a module answers Service_ModeExtension (PRM 1-620). */
const struct os_error *workspace_list_mode(const struct guest_memory *memory, uint32_t address,
                                           struct mode *mode);
