#include "mos/files/channel.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "mos/files/private.h"

enum {
    BUFFER_SIZE = 64 * 1024,
    SHORT_FILL = 4096, /* after a jump, when the next may soon follow */
    /* A block of this size goes straight to the file, so that its own call is told of any failure. */
    SMALLEST_DIRECT_WRITE = 256,
};

uint32_t channel_extent(const struct channel *channel)
{
    const struct channel_buffer *buffer = &channel->buffer;
    uint32_t length = channel->file ? channel->file->length : 0;
    return buffer->length > 0 ? MAX_OF(length, buffer->start + buffer->length) : length;
}

const struct os_error *channel_lose(struct channel *channel, const struct os_error *error)
{
    if (error && !channel_has_lost(channel))
        error_format(&channel->loss, error->number, "%s",
                     error == &os_diverted ? "Its filing system did not finish" : error->text);
    return error;
}

/* For a failure that its own call is told of. A guest's filing system may refuse: that loses nothing. */
static const struct os_error *note_refusal(struct channel *channel, const struct os_error *error)
{
    return place_is_provided(&channel->place) && error != &os_diverted ? error : channel_lose(channel, error);
}

static void empty_buffer(struct channel *channel)
{
    channel->buffer = (struct channel_buffer){.bytes = channel->buffer.bytes, .start = channel->pointer};
}

const struct os_error *channel_drain(struct channel *channel)
{
    struct channel_buffer *buffer = &channel->buffer;
    uint32_t start = buffer->dirty_start, end = buffer->dirty_end;
    buffer->dirty_start = buffer->dirty_end = buffer->put_end = 0;
    if (start == end)
        return NULL;
    const struct os_error *error = channel->file->operations->write(channel->file, buffer->start + start,
                                                                    buffer->bytes + start, end - start);
    if (error) {
        channel->pointer = MIN_OF(channel->pointer, channel->file->length);
        empty_buffer(channel);
    }
    return channel_lose(channel, error);
}

/* Leaves it empty, at the pointer. */
static const struct os_error *restart_buffer(struct channel *channel)
{
    const struct os_error *error = channel_drain(channel);
    empty_buffer(channel);
    return error;
}

static bool allocate_buffer(struct channel *channel)
{
    if (!channel->buffer.bytes)
        channel->buffer.bytes = malloc(BUFFER_SIZE);
    return channel->buffer.bytes;
}

void channel_move(struct channel *channel, uint32_t pointer)
{
    if (pointer != channel->pointer)
        channel->buffer.put_end = 0;
    channel->pointer = pointer;
    channel->past_end = false;
}

/* Copies what the buffer has at the pointer, and returns how much that is. */
static size_t take_buffered(struct channel *channel, uint8_t *to, size_t length)
{
    uint32_t at = channel->pointer - channel->buffer.start;
    size_t count = at < channel->buffer.length ? MIN_OF(length, channel->buffer.length - at) : 0;
    if (count > 0)
        memcpy(to, channel->buffer.bytes + at, count);
    channel->pointer += (uint32_t)count;
    return count;
}

const struct os_error *channel_read(struct channel *channel, void *to, size_t length)
{
    struct volume_file *file = channel->file;
    struct channel_buffer *buffer = &channel->buffer;
    size_t taken = take_buffered(channel, to, length), left = length - taken;
    if (left == 0)
        return NULL;
    uint8_t *rest = (uint8_t *)to + taken;
    uint32_t fill = channel->pointer == buffer->start + buffer->length ? BUFFER_SIZE : SHORT_FILL;
    const struct os_error *error = restart_buffer(channel);
    if (error)
        return error;
    if (left >= fill || !allocate_buffer(channel)) {
        error = file->operations->read(file, channel->pointer, rest, left);
        if (!error)
            channel->pointer += (uint32_t)left;
        return error;
    }
    fill = MIN_OF(fill, file->length - channel->pointer);
    error = file->operations->read(file, channel->pointer, buffer->bytes, fill);
    if (error)
        return error;
    buffer->length = fill;
    take_buffered(channel, rest, left);
    return NULL;
}

static const struct os_error *write_directly(struct channel *channel, const void *from, size_t length)
{
    const struct os_error *error = restart_buffer(channel);
    if (!error)
        error = channel->file->operations->write(channel->file, channel->pointer, from, length);
    if (!error)
        channel->pointer += (uint32_t)length;
    return note_refusal(channel, error);
}

const struct os_error *channel_write(struct channel *channel, const void *from, size_t length)
{
    struct channel_buffer *buffer = &channel->buffer;
    channel->modified = true;
    channel->past_end = false;
    if (length >= SMALLEST_DIRECT_WRITE || !allocate_buffer(channel))
        return write_directly(channel, from, length);

    uint32_t at = channel->pointer - buffer->start;
    if (at > buffer->length || at + length > BUFFER_SIZE) {
        const struct os_error *error = restart_buffer(channel);
        if (error)
            return error;
        at = 0;
    }
    uint32_t end = at + (uint32_t)length;
    memcpy(buffer->bytes + at, from, length);
    channel->pointer += (uint32_t)length;
    buffer->length = MAX_OF(buffer->length, end);
    buffer->dirty_start = buffer->dirty_end > 0 ? MIN_OF(buffer->dirty_start, at) : at;
    buffer->dirty_end = MAX_OF(buffer->dirty_end, end);
    buffer->put_end =
        end == buffer->dirty_end ? MIN_OF(BUFFER_SIZE, channel->file->limit - buffer->start) : 0;
    return NULL;
}

const struct os_error *channel_set_extent(struct channel *channel, uint32_t extent)
{
    channel->modified = true;
    const struct os_error *error = restart_buffer(channel);
    if (!error)
        error = channel->file->operations->set_length(channel->file, extent);
    if (!error)
        channel_move(channel, MIN_OF(channel->pointer, extent));
    return note_refusal(channel, error);
}
