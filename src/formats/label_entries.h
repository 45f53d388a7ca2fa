/* Between the readers of label files and the tables that are made from them. */
#pragma once

#include "formats/labels.h"

enum label_kind {
    LABEL_ROUTINE,
    LABEL_REGION, /* such as a segment: a routine at the same address is the better name */
    LABEL_LOCAL,  /* a place inside a routine */
    LABEL_CONSTANT,
    LABEL_BOUNDARY, /* has no name, and only ends the routine before it */
};

/* `scope` may be empty. False if the host is out of memory. */
bool labels_add(struct labels *labels, enum label_kind kind, uint32_t address, const char *scope,
                const char *name);

/* Makes the tables afresh. No routine is taken to be longer than `longest_routine`. */
bool labels_index(struct labels *labels, uint32_t longest_routine);

/* --- While a file is being read */

struct label_reader {
    struct label_sets *sets;
    struct buffer segments, spans, scopes; /* of ld65's debug file */
    bool is_nasm_map;
    bool is_in_exports; /* of ld65's map, which has them by name and then by value */
    size_t found;
    bool failed; /* for want of memory */
};

void label_reader_add(struct label_reader *reader, struct labels *labels, enum label_kind kind,
                      uint32_t address, const char *scope, const char *name);

/* The name says what kind it is. */
void label_reader_add_6502(struct label_reader *reader, uint32_t address, const char *scope,
                           const char *name);

/* False if `kind` is not one of the records that are wanted. `fields` must last as long as the reader. */
bool labels_read_debug_record(struct label_reader *reader, const char *kind, char *fields);
