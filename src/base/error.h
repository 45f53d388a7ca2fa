/* Errors as a guest sees them. A call that can fail returns a pointer to one, or NULL for success. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

#define PRINTF_LIKE(format_index, first_argument)                                                            \
    __attribute__((format(printf, format_index, first_argument)))

enum { ERROR_TEXT_SIZE = 252 };

struct os_error {
    uint32_t number;
    const char *text;
};

/* Room for an error whose text is made at run time. It lasts until the buffer's next use. */
struct error_buffer {
    struct os_error error;
    char text[ERROR_TEXT_SIZE];
};

/*
 * Not a failure: control has left this call for good, because a program started, the guest abandoned a
 * callback, or the run ended. Free what you hold and pass it on, without touching the guest's registers.
 * Code that swallows or rewrites errors must let this one through.
 */
extern const struct os_error os_diverted;

/* What to return after two steps that both had to be tried: the first failure, unless control has left. */
static inline const struct os_error *first_error(const struct os_error *earlier, const struct os_error *later)
{
    return earlier && later != &os_diverted ? earlier : later;
}

extern const struct os_error error_bad_address;
extern const struct os_error error_string_too_long;
extern const struct os_error error_no_host_memory;

/* The arguments may point into the buffer itself, so an error can be wrapped in a longer one. */
const struct os_error *error_format(struct error_buffer *buffer, uint32_t number, const char *format, ...)
    PRINTF_LIKE(3, 4);
const struct os_error *error_vformat(struct error_buffer *buffer, uint32_t number, const char *format,
                                     va_list arguments) PRINTF_LIKE(3, 0);
