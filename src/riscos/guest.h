/* Moving strings and blocks of words between a SWI's caller and the host. */
#pragma once

#include "base/buffer.h"
#include "kernel/kernel.h"
#include "riscos/text/text.h"

/* A string too long for a text is an error. */
const struct os_error *read_text(const struct kernel *kernel, uint32_t address, enum string_end end,
                                 struct text *text);

/* Writes the text and its NUL into a buffer of that size, or gives error_buffer_overflow. */
const struct os_error *write_text(const struct kernel *kernel, uint32_t address, uint32_t size,
                                  const struct text *text);

const struct os_error *read_words(const struct kernel *kernel, uint32_t address, uint32_t *words,
                                  size_t count);
const struct os_error *write_words(const struct kernel *kernel, uint32_t address, const uint32_t *words,
                                   size_t count);

/* Fills an empty buffer, which the caller frees. */
const struct os_error *read_block(const struct kernel *kernel, uint32_t address, uint32_t length,
                                  struct buffer *block);

/* Puts such a block back. Only pages that differ are written, so the others keep their translated code. */
const struct os_error *write_changes(const struct kernel *kernel, uint32_t address,
                                     const struct buffer *block);

/* Five bytes of centiseconds. */
const struct os_error *read_time(const struct kernel *kernel, uint32_t address, int64_t *time);
const struct os_error *write_time(const struct kernel *kernel, uint32_t address, int64_t time);

/* A conversion's results: R0 the text in `buffer`, R1 its terminator, and R2 the bytes from there on. */
const struct os_error *return_conversion(struct kernel *kernel, uint32_t buffer, uint32_t size,
                                         const struct text *text);
