/* Between the readers of label files and the tables that are made from them. */
#pragma once

#include "formats/labels.h"

enum label_kind {
    LABEL_ROUTINE,
    LABEL_REGION, /* such as a segment: a routine at the same address is the better name */
    LABEL_LOCAL,  /* a place inside a routine */
    LABEL_CONSTANT,
};

/* `scope` may be empty. False if the host is out of memory. */
bool labels_add(struct labels *labels, enum label_kind kind, uint32_t address, const char *scope,
                const char *name);

/* Makes the tables afresh. No routine is taken to be longer than `longest_routine`. */
bool labels_index(struct labels *labels, uint32_t longest_routine);
