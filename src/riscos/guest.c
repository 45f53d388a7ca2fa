/* Moving strings and blocks of words between a SWI's caller and the host. */
#include "riscos/guest.h"

#include <string.h>

#include "base/bytes.h"
#include "riscos/text/dates.h"

const struct os_error *read_text(const struct kernel *kernel, uint32_t address, enum string_end end,
                                 struct text *text)
{
    text_clear(text);
    const struct os_error *error = guest_read_string(&kernel->memory, address, end, text->chars, TEXT_SIZE);
    if (error)
        text_clear(text);
    text->length = strlen(text->chars);
    return error;
}

const struct os_error *write_text(const struct kernel *kernel, uint32_t address, uint32_t size,
                                  const struct text *text)
{
    if (text->overflowed || text->length >= size)
        return &error_buffer_overflow;
    return guest_write(&kernel->memory, address, text->chars, text->length + 1);
}

const struct os_error *read_words(const struct kernel *kernel, uint32_t address, uint32_t *words,
                                  size_t count)
{
    const struct os_error *error = NULL;
    memset(words, 0, count * sizeof *words);
    for (uint32_t i = 0; i < count && !error; i++)
        error = guest_read_word(&kernel->memory, address + 4 * i, &words[i]);
    return error;
}

const struct os_error *write_words(const struct kernel *kernel, uint32_t address, const uint32_t *words,
                                   size_t count)
{
    const struct os_error *error = NULL;
    for (uint32_t i = 0; i < count && !error; i++)
        error = guest_write_word(&kernel->memory, address + 4 * i, words[i]);
    return error;
}

const struct os_error *read_block(const struct kernel *kernel, uint32_t address, uint32_t length,
                                  struct buffer *block)
{
    const struct os_error *error = guest_check(&kernel->memory, address, length);
    if (!error && !buffer_resize(block, length))
        return &error_no_host_memory;
    if (error)
        return error;
    return guest_read(&kernel->memory, address, block->data, length);
}

const struct os_error *write_changes(const struct kernel *kernel, uint32_t address,
                                     const struct buffer *block)
{
    for (uint32_t at = 0; at < block->length; at += ARM_PAGE_SIZE) {
        uint8_t page[ARM_PAGE_SIZE];
        uint32_t length = (uint32_t)MIN_OF(block->length - at, sizeof page);
        const struct os_error *error = guest_read(&kernel->memory, address + at, page, length);
        if (!error && memcmp(page, block->data + at, length) != 0)
            error = guest_write(&kernel->memory, address + at, block->data + at, length);
        if (error)
            return error;
    }
    return NULL;
}

const struct os_error *read_time(const struct kernel *kernel, uint32_t address, int64_t *time)
{
    uint8_t bytes[TIME_SIZE] = {0};
    const struct os_error *error = guest_read(&kernel->memory, address, bytes, sizeof bytes);
    *time = (int64_t)load_le40(bytes);
    return error;
}

const struct os_error *write_time(const struct kernel *kernel, uint32_t address, int64_t time)
{
    uint8_t bytes[TIME_SIZE];
    store_le40(bytes, (uint64_t)time);
    return guest_write(&kernel->memory, address, bytes, sizeof bytes);
}

const struct os_error *return_conversion(struct kernel *kernel, uint32_t buffer, uint32_t size,
                                         const struct text *text)
{
    const struct os_error *error = write_text(kernel, buffer, size, text);
    if (error)
        return error;
    kernel->cpu->r[0] = buffer;
    kernel->cpu->r[1] = buffer + (uint32_t)text->length;
    kernel->cpu->r[2] = size - (uint32_t)text->length;
    return NULL;
}
