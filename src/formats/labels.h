/* The labels of a 6502 or 80186 program, from the file that its assembler or linker wrote. */
#pragma once

#include "base/buffer.h"
#include "formats/symbols.h"

/*
 * A zeroed set is empty. The 80186's labels count from the segment at which the program is loaded. In
 * `by_name` they have the segment in the top half and the offset in the bottom; in the others they are
 * linear.
 */
struct labels {
    struct symbols by_name;  /* all of them, and constants too */
    struct symbols exact;    /* each covers one byte */
    struct symbols routines; /* each reaches to the next; local labels are left out */
    struct buffer entries, names;
};

struct label_sets {
    struct labels m6502, i80186;
};

/*
 * Adds a file to the set that its format is for: BeebAsm's -d and -dd, ld65's -Ln, -m and --dbgfile, a DOS
 * linker's map or NASM's. It rewrites `file`. Returns NULL, or an objection to follow the file's name.
 */
const char *labels_read(struct label_sets *sets, struct buffer *file);
void labels_free(struct label_sets *sets);

enum label_match { LABEL_ABSENT, LABEL_FOUND, LABEL_AMBIGUOUS };

/* Failing an exact match, it may differ in letter case, or lack a C compiler's underscore or its scope. */
enum label_match labels_look_up(const struct labels *labels, const char *name, size_t length,
                                uint32_t *address);
