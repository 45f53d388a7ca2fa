#include "base/text_line.h"

#include <stdio.h>
#include <string.h>

void text_line_add(struct text_line *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->bytes + line->length, TEXT_LINE_SIZE - line->length, format, arguments);
    va_end(arguments);
    line->length += strlen(line->bytes + line->length);
}
