/* LZW compression. */
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "riscos/modules/squash/lzw.h"

enum {
    SIGNATURE = 0x435A574C,
    FIRST_CODE = LZW_CLEAR + 1,
    NO_PREFIX = LZW_CODES,
    KEYS = LZW_CODES << 8,
    SLOTS = 1 << 16,
    CLEAR_INTERVAL = 32768, /* bytes of input */
    LARGEST_STEP = 24,      /* a code, a clear code, the rest of their group, and one wide store */
    BATCH = 8192,
};

struct encoder {
    uint32_t signature, serial;
    uint32_t prefix, next_code, width, in_group;
    uint32_t bits, bit_count;
    uint32_t finished;
    uint64_t taken, next_clear, clear_interval;

    /* Output for which the caller had no room. */
    uint32_t held_count;
    uint8_t held[LARGEST_STEP];
};

_Static_assert(LZW_LIST_SIZE + sizeof(struct encoder) <= LZW_WORKSPACE, "the workspace holds both");

struct lzw_index {
    uint32_t serial; /* of the last call */
    uint32_t count;
    uint16_t used[LZW_CODES];
    uint32_t slots[SLOTS]; /* a key above its code, or 0 */
};

static void index_clear(struct lzw_index *index)
{
    while (index->count)
        index->slots[index->used[--index->count]] = 0;
}

/* The slot that has the key, or else an empty one. The prefix, which arrives last, costs only an EOR. */
static inline uint32_t index_find(const struct lzw_index *index, uint32_t prefix, uint32_t byte)
{
    uint32_t key = byte << LZW_WIDEST | prefix, slot = prefix ^ byte * 0x9E3779B1 >> 16;
    while (index->slots[slot] >> LZW_WIDEST != key && index->slots[slot])
        slot = (slot + LZW_CODES + 1) % SLOTS;
    return slot;
}

static inline void index_add(struct lzw_index *index, uint32_t slot, uint32_t key, uint32_t code)
{
    index->used[index->count++] = (uint16_t)slot;
    index->slots[slot] = key << LZW_WIDEST | code;
}

static inline uint8_t *put_code(struct encoder *e, uint8_t *out, uint32_t code)
{
    uint32_t bits = e->bits | code << e->bit_count, count = e->bit_count + e->width;
    store_le32(out, bits);
    e->bits = bits >> (count & ~7u);
    e->bit_count = count % 8;
    e->in_group = (e->in_group + 1) % LZW_GROUP;
    return out + count / 8;
}

static inline uint8_t *change_width(struct encoder *e, uint8_t *out, uint32_t width)
{
    while (e->in_group)
        out = put_code(e, out, 0);
    e->width = width;
    return out;
}

/* Takes input until it has made more than `wanted` bytes, and returns how many it made. */
static size_t encode(struct encoder *state, struct lzw_index *index, uint8_t *list, struct lzw_stream *stream,
                     uint8_t *batch, size_t wanted)
{
    struct encoder e = *state; /* a copy can stay in registers */
    const uint8_t *start = stream->in, *in = start, *in_end = stream->in_end;
    uint8_t *out = batch;
    uint32_t prefix = e.prefix == NO_PREFIX ? *in++ : e.prefix;
    while (in < in_end) {
        uint32_t byte = *in++, slot = index_find(index, prefix, byte);
        if (index->slots[slot]) {
            prefix = index->slots[slot] % LZW_CODES;
            continue;
        }
        uint32_t key = byte << LZW_WIDEST | prefix;
        out = put_code(&e, out, prefix);
        prefix = byte;
        uint64_t taken = e.taken + (uint64_t)(in - start);
        bool was_full = e.next_code == LZW_CODES;
        if (!was_full) {
            if (e.next_code >> e.width)
                out = change_width(&e, out, e.width + 1);
            store_le32(list + 4 * e.next_code, key);
            index_add(index, slot, key, e.next_code++);
        }
        if (e.next_code == LZW_CODES && (!e.clear_interval || (was_full && taken >= e.next_clear))) {
            e.next_clear = taken + e.clear_interval;
            out = change_width(&e, put_code(&e, out, LZW_CLEAR), LZW_NARROWEST);
            e.next_code = FIRST_CODE;
            index_clear(index);
        }
        if (out > batch + wanted)
            break;
    }
    e.prefix = prefix;
    e.taken += (uint64_t)(in - start);
    stream->in = in;
    *state = e;
    return (size_t)(out - batch);
}

/* What does not fit is held. */
static void give(struct encoder *e, struct lzw_stream *stream, const uint8_t *bytes, size_t count)
{
    size_t fitting = MIN_OF(count, (size_t)(stream->out_end - stream->out));
    memcpy(stream->out, bytes, fitting);
    stream->out += fitting;
    e->held_count = (uint32_t)(count - fitting);
    memmove(e->held, bytes + fitting, e->held_count);
}

static enum lzw_status run(struct encoder *e, struct lzw_index *index, uint8_t *list,
                           struct lzw_stream *stream)
{
    uint8_t batch[BATCH + LARGEST_STEP];
    give(e, stream, e->held, e->held_count);
    while (!e->held_count && !e->finished) {
        size_t count = 0;
        if (stream->in < stream->in_end) {
            count =
                encode(e, index, list, stream, batch, MIN_OF(BATCH, (size_t)(stream->out_end - stream->out)));
        } else if (stream->more_input) {
            return LZW_NEEDS_INPUT;
        } else {
            e->finished = true;
            if (e->prefix != NO_PREFIX) {
                count = (size_t)(put_code(e, batch, e->prefix) - batch);
                count += e->bit_count != 0;
            }
        }
        give(e, stream, batch, count);
    }
    return e->held_count ? LZW_NEEDS_ROOM : LZW_DONE;
}

static bool is_sound(const struct encoder *e)
{
    return e->signature == SIGNATURE && e->prefix <= NO_PREFIX && e->next_code >= FIRST_CODE &&
           e->next_code <= LZW_CODES && e->width >= LZW_NARROWEST && e->width <= LZW_WIDEST &&
           e->in_group < LZW_GROUP && e->bit_count < 8 && e->held_count <= sizeof e->held;
}

/* Squash 0.24 clears the table as it fills if it has all the input and room to spare, and otherwise waits. */
static uint64_t clear_interval(const struct lzw_stream *stream)
{
    uint64_t most_output = 3 + (uint64_t)(stream->in_end - stream->in) * 3 / 2;
    return !stream->more_input && most_output <= (uint64_t)(stream->out_end - stream->out) ? 0
                                                                                           : CLEAR_INTERVAL;
}

enum lzw_status lzw_compress(struct lzw_cache *cache, uint8_t *workspace, struct lzw_stream *stream)
{
    struct encoder e = {
        .signature = SIGNATURE,
        .prefix = NO_PREFIX,
        .next_code = FIRST_CODE,
        .width = LZW_NARROWEST,
        .next_clear = clear_interval(stream),
        .clear_interval = clear_interval(stream),
        .held_count = 3,
        .held = {LZW_MAGIC & 0xFF, LZW_MAGIC >> 8, LZW_MAY_CLEAR | LZW_WIDEST},
    };
    if (stream->continues)
        memcpy(&e, workspace + LZW_LIST_SIZE, sizeof e);
    if (!is_sound(&e))
        return LZW_BAD_WORKSPACE;
    if (!cache->index && !(cache->index = calloc(1, sizeof *cache->index)))
        return LZW_NO_MEMORY;

    struct lzw_index *index = cache->index;
    if (e.serial != index->serial || e.next_code != FIRST_CODE + index->count) {
        index_clear(index);
        for (uint32_t code = FIRST_CODE; code < e.next_code; code++) {
            uint32_t key = load_le32(workspace + 4 * code) % KEYS;
            index_add(index, index_find(index, key % LZW_CODES, key >> LZW_WIDEST), key, code);
        }
    }
    enum lzw_status status = run(&e, index, workspace, stream);
    e.serial = ++index->serial;
    memcpy(workspace + LZW_LIST_SIZE, &e, sizeof e);
    return status;
}
