/* The BBC Micro's sound queues, as a channel handler whose buffers last exactly a centisecond. */
#include "mos/sound/queues.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "mos/calls.h"
#include "mos/sound/envelope.h"
#include "mos/sound/samples.h"

enum {
    CHANNELS = 4,
    NOISE_CHANNEL = 0,
    QUEUE_LENGTH = 5,
    BYTES_PER_NOTE = 3, /* in the real buffers, which ADVAL measures */
    ENVELOPES = 16,
    TICKS_PER_TWENTIETH = 5,
    SAMPLE_PERIOD = 25,

    /* The channel parameter is &HSFC. */
    FLUSH = 0x00F0,
    SYNC_SHIFT = 8,
    HOLD = 0x1000,
    SPEECH = 0xE000,

    WHITE_NOISE = 4, /* in the noise channel's pitch */
    NOISE_SEED = 0x4000,
};

struct queue {
    struct sound_note waiting[QUEUE_LENGTH];
    unsigned count;

    uint32_t pitch;
    uint32_t ticks_left;
    bool endless;
    int level;                       /* logarithmic */
    const struct envelope *envelope; /* NULL for a steady note */
    struct envelope_state shape;
    uint32_t phase;
};

struct note_queues {
    struct queue queue[CHANNELS];
    struct envelope envelopes[ENVELOPES];
    uint32_t noise;
};

/* --- Starting and ending notes */

static bool is_busy(const struct queue *queue)
{
    return queue->ticks_left || queue->endless;
}

static unsigned partners_of(struct sound_note note)
{
    return note.channel >> SYNC_SHIFT & (CHANNELS - 1);
}

static void start_next_note(struct note_queues *queues, struct queue *queue)
{
    struct sound_note note = queue->waiting[0];
    memmove(queue->waiting, queue->waiting + 1, --queue->count * sizeof note);
    queue->endless =
        (uint8_t)note.duration == SOUND_FOREVER && (note.duration >> 8 == 0 || note.duration >> 8 == 0xFF);
    queue->ticks_left = queue->endless ? 0 : note.duration * TICKS_PER_TWENTIETH;
    if (note.channel & HOLD)
        return; /* the last note's release goes on */

    int level = sound_level(note.amplitude);
    queue->pitch = note.pitch;
    queue->level = MAX_OF(level, 0);
    queue->envelope = level < 0 ? &queues->envelopes[(note.amplitude - 1) % ENVELOPES] : NULL;
    queue->shape = (struct envelope_state){.amplitude = queue->envelope ? queue->shape.amplitude : 0};
}

/* A chord starts when as many channels are ready as one of its notes asks for. */
static unsigned channels_that_can_start(const struct note_queues *queues)
{
    unsigned alone = 0, chord = 0, ready = 0, wanted = CHANNELS;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        const struct queue *queue = &queues->queue[channel];
        if (is_busy(queue) || !queue->count)
            continue;
        unsigned partners = partners_of(queue->waiting[0]);
        if (partners) {
            chord |= 1u << channel;
            ready++;
            wanted = MIN_OF(wanted, partners + 1);
        } else {
            alone |= 1u << channel;
        }
    }
    return alone | (ready >= wanted ? chord : 0);
}

/* The envelope's 126 levels drive the same 15 steps that a steady note has. */
static int envelope_level(int amplitude)
{
    return sound_level((uint32_t) - (amplitude / 8));
}

static void advance(struct queue *queue)
{
    if (is_busy(queue)) {
        queue->ticks_left -= !queue->endless;
    } else {
        queue->shape.phase = ENVELOPE_RELEASE;
        queue->level = 0;
    }
    if (queue->envelope) {
        envelope_tick(queue->envelope, &queue->shape);
        queue->level = envelope_level(queue->shape.amplitude);
        if (queue->shape.phase == ENVELOPE_RELEASE && queue->shape.amplitude == 0)
            queue->envelope = NULL;
    }
}

/* --- The sound chip */

static uint32_t current_pitch(const struct queue *queue)
{
    return queue->envelope ? (uint8_t)(queue->pitch + queue->shape.pitch_offset) : queue->pitch;
}

static uint32_t tone_increment(const struct note_queues *queues, unsigned channel)
{
    uint32_t pitch = current_pitch(&queues->queue[channel]);
    if (pitch > INT16_MAX)
        pitch &= UINT8_MAX; /* a BBC Micro reads only the low byte */
    const double middle_c_hertz = 261.6256;
    double octaves = ((double)sound_wide_pitch(pitch) - SOUND_MIDDLE_C) / SOUND_OCTAVE;
    return (uint32_t)(middle_c_hertz * SAMPLE_PERIOD / MICROSECONDS_PER_SECOND * exp2(32 + octaves));
}

/* The SN76489 shifts its noise at 4 MHz over 512, 1024 or 2048, or at the pitch of channel 1. */
static uint32_t noise_increment(const struct note_queues *queues)
{
    enum { RATE_BITS = 3, FOLLOW_CHANNEL_1 = 3 };
    unsigned rate = current_pitch(&queues->queue[NOISE_CHANNEL]) & RATE_BITS;
    return rate == FOLLOW_CHANNEL_1 ? tone_increment(queues, 1)
                                    : (uint32_t)ldexp(4.0 * SAMPLE_PERIOD, 32 - 9 - (int)rate);
}

/* A square wave, averaged over the sample so that its edges fall between samples. */
static int next_tone(struct queue *queue, uint32_t increment)
{
    const uint32_t half_cycle = 0x80000000;
    int sign = queue->phase < half_cycle ? 1 : -1;
    int64_t before_edge = MIN_OF(half_cycle - queue->phase % half_cycle, increment);
    queue->phase += increment;
    return sign * (int)(SOUND_LINEAR_PEAK * (2 * before_edge - increment) / increment);
}

static int next_noise(struct note_queues *queues, uint32_t increment)
{
    struct queue *queue = &queues->queue[NOISE_CHANNEL];
    queue->phase += increment;
    if (queue->phase < increment) {
        uint32_t feedback = queues->noise ^ (current_pitch(queue) & WHITE_NOISE ? queues->noise >> 1 : 0);
        queues->noise = queues->noise >> 1 | (feedback & 1 ? NOISE_SEED : 0);
    }
    return queues->noise & 1 ? SOUND_LINEAR_PEAK : -SOUND_LINEAR_PEAK;
}

static void render(struct note_queues *queues, unsigned channel, const struct sound_buffer *buffer)
{
    struct queue *queue = &queues->queue[channel];
    uint32_t increment = channel == NOISE_CHANNEL ? noise_increment(queues) : tone_increment(queues, channel);
    for (unsigned i = 0; i < buffer->length; i++) {
        int linear = channel == NOISE_CHANNEL ? next_noise(queues, increment) : next_tone(queue, increment);
        buffer->samples[i * CHANNELS + channel] = sample_scale(sample_from_linear(linear), queue->level);
    }
}

static const struct os_error *fill_buffer(void *context, const struct sound_buffer *buffer)
{
    struct note_queues *queues = context;
    unsigned starting = channels_that_can_start(queues);
    if (starting & 1u << NOISE_CHANNEL)
        queues->noise = NOISE_SEED;
    memset(buffer->samples, 0, buffer->length * CHANNELS);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        struct queue *queue = &queues->queue[channel];
        if (starting & 1u << channel)
            start_next_note(queues, queue);
        advance(queue);
        if (queue->level > 0)
            render(queues, channel, buffer);
    }
    return NULL;
}

static enum sound_activity activity(void *context)
{
    const struct note_queues *queues = context;
    enum sound_activity result = channels_that_can_start(queues) ? SOUND_FINITE : SOUND_IDLE;
    for (const struct queue *queue = queues->queue; queue < queues->queue + CHANNELS; queue++) {
        bool fading =
            !queue->endless && queue->envelope && queue->envelope->amplitude_change[ENVELOPE_RELEASE] < 0;
        if (queue->ticks_left || fading)
            return SOUND_FINITE;
        if (queue->endless || queue->envelope)
            result = MAX_OF(result, SOUND_ENDLESS);
    }
    return result;
}

/* --- Calls */

static const struct os_error *prepare(struct sound *sound)
{
    const struct os_error *error = sound_prepare(sound);
    if (error || sound->queues)
        return error;
    sound->queues = calloc(1, sizeof *sound->queues);
    if (!sound->queues)
        return &error_no_host_memory;
    sound->format =
        (struct sound_format){CHANNELS, MICROSECONDS_PER_CENTISECOND / SAMPLE_PERIOD, SAMPLE_PERIOD};
    sound->channel_handler = (struct sound_handler){fill_buffer, activity, sound->queues};
    return NULL;
}

const struct os_error *queues_serve_buffer(void *context, struct buffer_call *call)
{
    struct sound *sound = context;
    uint32_t channel = call->buffer - BUFFER_SOUND;
    if (channel >= CHANNELS)
        return sound->other_buffers.call(sound->other_buffers.context, call);
    struct queue unused = {0};
    struct queue *queue = sound->queues ? &sound->queues->queue[channel] : &unused;
    call->failed = false;
    switch (call->action) {
    case BUFFER_COUNT_USED: call->value = queue->count * BYTES_PER_NOTE; break;
    case BUFFER_COUNT_SPACE: call->value = (QUEUE_LENGTH - queue->count) * BYTES_PER_NOTE; break;
    case BUFFER_EXAMINE: call->failed = queue->count == 0; break;
    case BUFFER_PURGE:
        *queue = (struct queue){0};
        if (sound->player->flush)
            sound->player->flush(sound);
        break;
    default: call->failed = true; break;
    }
    return NULL;
}

const struct os_error *queues_add(struct sound *sound, struct sound_note note, bool wait)
{
    struct mos *mos = sound->mos;
    if ((note.channel & SPEECH) || *mos_variable(mos, SOUND_SUPPRESSED))
        return NULL;
    const struct os_error *error = prepare(sound);
    if (error)
        return error;
    struct queue *queue = &sound->queues->queue[note.channel % CHANNELS];
    if (note.channel & FLUSH)
        queue->count = queue->ticks_left = queue->endless = 0;
    while (wait && queue->count == QUEUE_LENGTH && !mos->escape && !error)
        error = mos_wait(mos, clock_microseconds(&mos->clock) + MICROSECONDS_PER_CENTISECOND);
    if (!error && queue->count < QUEUE_LENGTH) {
        queue->waiting[queue->count++] = note;
        sound_wake(sound);
    }
    return error;
}

const struct os_error *queues_define_envelope(struct sound *sound, const uint8_t *block)
{
    const struct os_error *error = prepare(sound);
    if (!error)
        memcpy(&sound->queues->envelopes[(block[0] - 1u) % ENVELOPES], block + 1, sizeof(struct envelope));
    return error;
}
