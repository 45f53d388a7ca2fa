/* WaveSynth's wavetables: a chain of segments, each playing one 256-sample cycle while the level ramps. */
#include <stdio.h>
#include <string.h>

#include "mos/sound/samples.h"
#include "mos/sound/voices.h"

enum {
    /* The header */
    NAME = 4,
    NAME_LENGTH = 12,
    FIRST_SEGMENTS = 20, /* one for each octave */
    OCTAVES = 8,
    RELEASE_SEGMENT = FIRST_SEGMENTS + 4 * OCTAVES,

    PAGE_SIZE = 256,
    SEGMENT_SIZE = 8,
    SAMPLES_PER_COUNT = 4,
};

struct segment {
    int goal;
    bool falling;
    bool holds;          /* the level stays, for one step */
    bool counts_cycles;  /* rather than fours of samples */
    int32_t step;        /* how many of them each level lasts, less one */
    uint32_t page, next; /* both 0 at the end of the note */
};

static struct segment read_segment(const uint8_t *data, uint32_t index)
{
    const uint8_t *at = data + (size_t)index * SEGMENT_SIZE;
    uint32_t ramp = load_le32(at);
    return (struct segment){
        .goal = at[0] & SOUND_LOUDEST,
        .falling = at[0] >> 7,
        .holds = at[0] == 0 || at[0] == UINT8_MAX,
        .counts_cycles = ramp >> 8 & 1,
        .step = (int32_t)ramp >> 9,
        .page = load_le16(at + 4),
        .next = load_le16(at + 6),
    };
}

static bool is_end(struct segment segment)
{
    return !segment.page && !segment.next;
}

/* A note while a buffer is being filled. Its samples are the same as WaveSynth 1.13's. */
struct player {
    const uint8_t *data;
    struct voice_state *state;
    struct segment segment;
    int heard_level; /* lags behind the state's when a segment starts beyond its goal */
};

static void enter_segment(struct player *player, uint32_t index, int level)
{
    player->segment = read_segment(player->data, index);
    player->state->segment = index;
    player->state->countdown = player->segment.step;
    player->heard_level = player->state->level = level;
}

/* Any but the release may start at full level. */
static void start_segment(struct player *player, uint32_t index, int level)
{
    struct segment segment = read_segment(player->data, index);
    enter_segment(player, index, segment.holds && segment.falling ? SOUND_LOUDEST : level);
}

static void release(struct player *player, int level)
{
    enter_segment(player, load_le32(player->data + RELEASE_SEGMENT), level);
}

/* Returns false, and leaves the countdown run out, if there is no step left to take. */
static bool step_level(struct player *player)
{
    const struct segment *segment = &player->segment;
    struct voice_state *state = player->state;
    if (segment->holds)
        return false;
    if (segment->falling ? state->level <= segment->goal : state->level >= segment->goal) {
        state->level = segment->goal;
        return false;
    }
    player->heard_level = state->level += segment->falling ? -1 : 1;
    state->countdown = segment->step;
    return true;
}

static bool count_down(struct voice_state *state)
{
    state->countdown -= state->countdown >= 0;
    return state->countdown < 0;
}

static void count_samples(struct player *player)
{
    if (!player->segment.counts_cycles && count_down(player->state))
        step_level(player);
}

/* A segment gives way to the next only here, where the wave crosses zero. */
static void count_cycle(struct player *player)
{
    bool is_due = player->segment.counts_cycles ? count_down(player->state) : player->state->countdown < 0;
    if (is_due && !step_level(player))
        start_segment(player, player->segment.next, player->segment.goal);
}

static uint32_t first_segment(const uint8_t *data, uint32_t pitch)
{
    enum { SECOND_OCTAVE = 128 }; /* as an increment */
    unsigned octave = 0;
    while (octave < OCTAVES - 1 && (pitch & 0xFFFF) >= (unsigned)SECOND_OCTAVE << octave)
        octave++;
    return load_le32(data + FIRST_SEGMENTS + 4 * octave);
}

/* Returns the buffers that are left of the note's duration. */
static int32_t take_request(struct player *player, const struct voice_request *request)
{
    int32_t buffers = (int32_t)load_le32(request->block + SCCB_DURATION);
    if (request->entry == VOICE_GATE_OFF || !voice_has_note(request)) {
        release(player, 0);
        return 0;
    }
    if (request->entry == VOICE_GATE_ON) {
        start_segment(player, first_segment(player->data, load_le32(request->block + SCCB_PITCH)), 0);
        if (buffers <= 0 && !is_end(player->segment))
            release(player, 0);
    } else if (buffers == 0 || !player->state->segment) {
        release(player, player->state->level);
    }
    return buffers;
}

/* Returns false if the note has ended. */
static bool play(struct player *player, const struct voice_request *request, uint32_t *pitch)
{
    int loudness = voice_has_note(request) ? MAX_OF(request->level, 0) : 0;
    for (unsigned i = 0; !is_end(player->segment); i++) {
        if (i % SAMPLES_PER_COUNT == 0)
            count_samples(player);
        if (i == request->buffer->length)
            return true;
        uint8_t sample = player->data[player->segment.page * PAGE_SIZE + (*pitch >> 24)];
        voice_write(request, i, sample_scale(sample, loudness + player->heard_level - SOUND_LOUDEST));
        if (voice_advance_phase(pitch))
            count_cycle(player);
    }
    return false;
}

static const struct os_error *fill(const struct sound_voice *voice, struct voice_request *request)
{
    struct voice_state *state = request->state;
    struct player player = {voice->context, state, read_segment(voice->context, state->segment),
                            state->level};
    uint32_t buffers = (uint32_t)take_request(&player, request);
    uint32_t pitch = load_le32(request->block + SCCB_PITCH);
    bool sounding = play(&player, request, &pitch);
    if (sounding && --buffers == 0) {
        release(&player, state->level);
        sounding = !is_end(player.segment);
        if (sounding) {
            count_samples(&player);
            buffers--;
        }
    }
    store_le32(request->block + SCCB_PITCH, sounding ? pitch : 0);
    store_le32(request->block + SCCB_DURATION, buffers);
    request->flags = sounding ? SOUND_ACTIVE : SOUND_FLUSH;
    return NULL;
}

/* A chain may loop, but after as many steps as there can be segments it has shown them all. */
static const char *check_chain(const uint8_t *data, size_t size, uint32_t index)
{
    enum { FIRST_AFTER_HEADER = 8 };
    for (unsigned steps = 0; steps <= UINT16_MAX + 1; steps++) {
        if (index < FIRST_AFTER_HEADER || index >= size / SEGMENT_SIZE)
            return "a segment lies outside it";
        struct segment segment = read_segment(data, index);
        if (is_end(segment))
            break;
        if (segment.page >= size / PAGE_SIZE)
            return "a wave lies outside it";
        index = segment.next;
    }
    return NULL;
}

const char *voice_wavetable(const uint8_t *data, size_t size, struct sound_voice *voice)
{
    if (size < NAME || memcmp(data, "!WT:", NAME) != 0)
        return "it does not start with !WT:";
    if (size % PAGE_SIZE)
        return "its length is not a multiple of 256";
    for (unsigned offset = FIRST_SEGMENTS; offset <= RELEASE_SEGMENT; offset += 4) {
        const char *fault = check_chain(data, size, load_le32(data + offset));
        if (fault)
            return fault;
    }
    *voice = (struct sound_voice){.fill = fill, .context = data};
    int length = 0;
    while (length < NAME_LENGTH && data[NAME + length] >= ' ')
        length++;
    snprintf(voice->name, sizeof voice->name, "WaveSynth-%.*s", length, (const char *)data + NAME);
    return NULL;
}
