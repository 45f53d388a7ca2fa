/* A line of a trace or a report, built a piece at a time. A zeroed one is empty. */
#pragma once

#include <stddef.h>

#include "base/error.h"

enum { TEXT_LINE_SIZE = 480 };

struct text_line {
    char bytes[TEXT_LINE_SIZE];
    size_t length;
};

/* What does not fit is dropped. */
void text_line_add(struct text_line *line, const char *format, ...) PRINTF_LIKE(2, 3);
