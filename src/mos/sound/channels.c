/* The Channel Handler. What the RISC OS 3 PRM leaves open, or has wrong, is as in SoundChannels 1.27. */
#include "mos/sound/channels.h"

#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "mos/calls.h"
#include "mos/sound/samples.h"
#include "mos/sound/sound.h"

enum {
    REQUESTS = SOUND_UPDATE | SOUND_GATE_ON | SOUND_GATE_OFF,
    SMOOTH_UPDATE = 0x80, /* in an amplitude */
    BUFFERS_PER_TWENTIETH = 5,
    ENDLESS_DURATION = 0x0FFFFFFF,
    LONGEST_TAIL = 2000, /* buffers; sampled voices play to their end whatever the duration */

    FIRST_RAW_PITCH = 0x8000,
};

enum { ERROR_BAD_SOUND_VOICE = 0x20005 };

const struct os_error error_bad_sound_voice = {ERROR_BAD_SOUND_VOICE, "Bad sound voice"};

/* --- Volume and tuning */

/* It rounds away from zero. */
uint8_t channels_logarithm(const struct sound *sound, int linear)
{
    if (!linear)
        return 0;
    unsigned biased = (unsigned)(linear < 0 ? -linear : linear) + 15;
    int chord = 27 - __builtin_clz(biased);
    int logarithm = MIN_OF(16 * (chord - 1) + (int)(biased >> chord) + 1, SOUND_LOUDEST);
    return sample_scale((uint8_t)(logarithm << 1), sound->channels.volume) | (linear < 0);
}

static void build_tables(struct sound *sound)
{
    struct sound_workspace *workspace = sound->workspace;
    for (int sample = 0; sample < 256; sample++)
        workspace->scale_table[sample] = sample_scale((uint8_t)sample, sound->channels.volume);
    for (int linear = -SOUND_LOG_TABLE_SIZE / 2; linear < SOUND_LOG_TABLE_SIZE / 2; linear++)
        workspace->log_table[linear & (SOUND_LOG_TABLE_SIZE - 1)] = channels_logarithm(sound, linear);
}

void channels_set_volume(struct sound *sound, int volume)
{
    sound->channels.volume = volume;
    if (sound->workspace)
        build_tables(sound);
}

/* 2 to the power of 30 and a fraction of an octave, of which only the top eight bits count. */
static uint32_t frequency_in_octave(uint32_t tuned_pitch)
{
    return (uint32_t)lround(exp2(30 + (tuned_pitch % SOUND_OCTAVE >> 4) / 256.0));
}

/* This takes no account of the sample period: a shorter one raises every note. */
uint32_t channels_phase_increment(const struct sound *sound, uint32_t pitch)
{
    enum { TOP_OCTAVE = 15 };
    uint32_t tuned = pitch + sound->channels.tuning;
    return frequency_in_octave(tuned) >> ((tuned / SOUND_OCTAVE ^ TOP_OCTAVE) % 32);
}

/* --- Voices */

void channels_reset(struct sound *sound)
{
    sound->channels = (struct sound_channels){.volume = SOUND_LOUDEST, .tuning = SOUND_DEFAULT_TUNING};
    if (sound->workspace)
        channels_fill_workspace(sound);
}

void channels_fill_workspace(struct sound *sound)
{
    memset(sound->workspace->blocks, 0, sizeof sound->workspace->blocks);
    for (unsigned channel = 0; channel < SOUND_CHANNELS; channel++) {
        sound->workspace->blocks[channel][SCCB_VOICE] = sound->channels.channel[channel].slot;
        sound->workspace->blocks[channel][SCCB_FLAGS] = SOUND_FLUSH_COUNT;
    }
    build_tables(sound);
}

unsigned channels_slot(const struct sound *sound, unsigned channel)
{
    unsigned slot = sound->workspace ? sound->workspace->blocks[channel][SCCB_VOICE]
                                     : sound->channels.channel[channel].slot;
    return slot <= SOUND_VOICE_SLOTS ? slot : 0;
}

unsigned channels_free_slot(const struct sound *sound)
{
    for (unsigned slot = 1; slot <= SOUND_VOICE_SLOTS; slot++) {
        if (!sound->channels.voices[slot].fill)
            return slot;
    }
    return 0;
}

static void set_slot(struct sound *sound, unsigned channel, unsigned slot)
{
    sound->channels.channel[channel] = (struct sound_channel){.slot = (uint8_t)slot};
    if (sound->workspace)
        sound->workspace->blocks[channel][SCCB_VOICE] = (uint8_t)slot;
}

/* Voices are copied before they are called, since a guest's may remove itself. */
static const struct os_error *connect(struct sound_voice voice, enum voice_entry entry, unsigned channel)
{
    bool accepted = true;
    const struct os_error *error = voice.connect ? voice.connect(&voice, entry, channel, &accepted) : NULL;
    if (error || accepted || entry == VOICE_FREE)
        return error;
    return &error_bad_sound_voice;
}

static const struct os_error *instantiate(struct sound *sound, unsigned channel, unsigned slot)
{
    set_slot(sound, channel, slot);
    const struct os_error *error = connect(sound->channels.voices[slot], VOICE_INSTANTIATE, channel);
    if (error)
        set_slot(sound, channel, 0);
    else if (sound->workspace && sound->channels.voices[slot].fill)
        sound->workspace->blocks[channel][SCCB_FLAGS] = SOUND_FLUSH;
    return error;
}

const struct os_error *channels_attach(struct sound *sound, unsigned channel, unsigned slot)
{
    struct sound_voice old = sound->channels.voices[channels_slot(sound, channel)];
    set_slot(sound, channel, 0);
    if (slot > SOUND_VOICE_SLOTS)
        return &error_bad_sound_voice;
    const struct os_error *error = connect(old, VOICE_FREE, channel);
    if (error)
        return error;
    return instantiate(sound, channel, slot);
}

const struct os_error *channels_install(struct sound *sound, unsigned slot, const struct sound_voice *voice)
{
    sound->channels.voices[slot] = *voice;
    for (unsigned channel = SOUND_CHANNELS; channel-- > 0;) {
        const struct os_error *error =
            channels_slot(sound, channel) == slot ? instantiate(sound, channel, slot) : NULL;
        if (error && error != &error_bad_sound_voice)
            return error;
    }
    return NULL;
}

const struct os_error *channels_remove(struct sound *sound, unsigned slot)
{
    struct sound_voice voice = sound->channels.voices[slot];
    const struct os_error *error = NULL;
    sound->channels.voices[slot] = (struct sound_voice){0};
    for (unsigned channel = SOUND_CHANNELS; channel-- > 0 && !error;) {
        if (channels_slot(sound, channel) == slot) {
            set_slot(sound, channel, slot);
            error = connect(voice, VOICE_FREE, channel);
        }
    }
    return error;
}

/* --- Notes */

struct sound_note sound_unpack_note(uint32_t first, uint32_t second)
{
    return (struct sound_note){first & 0xFFFF, first >> 16, second & 0xFFFF, second >> 16};
}

uint32_t sound_wide_pitch(uint32_t pitch)
{
    enum { BBC_MIDDLE_C = 53, BBC_OCTAVE = 48, STEP = 0x10000 * SOUND_OCTAVE / BBC_OCTAVE };
    return pitch > UINT8_MAX
               ? pitch
               : SOUND_MIDDLE_C - BBC_MIDDLE_C * SOUND_OCTAVE / BBC_OCTAVE + (pitch * STEP >> 16);
}

int sound_level(uint32_t amplitude)
{
    enum { BBC_LOUDEST = 15, BBC_STEP = 4 };
    int value = (int16_t)amplitude;
    if (value < 0 && value >= -BBC_LOUDEST)
        return SOUND_LOUDEST - BBC_STEP * (BBC_LOUDEST + value);
    return value == 0 || value >> 8 == 1 ? value & SOUND_LOUDEST : -1;
}

/* The PRM has a raw pitch lose its top bit, but it does not. */
static uint32_t increment_of(const struct sound *sound, uint32_t pitch)
{
    enum { TOP_OCTAVE = 31 };
    if (pitch >= FIRST_RAW_PITCH)
        return pitch;
    uint32_t tuned = sound_wide_pitch(pitch) + sound->channels.tuning;
    return frequency_in_octave(tuned) >> (TOP_OCTAVE - tuned / SOUND_OCTAVE);
}

/* A level, perhaps with SMOOTH_UPDATE; or negative. The BBC Micro's amplitudes repeat below -15. */
static int gate_and_level(uint32_t amplitude)
{
    enum { BBC_AMPLITUDES = 16, QUIETER_THAN_ANY = 67 };
    int value = (int16_t)amplitude;
    if (value >> 8 == -1)
        return value % BBC_AMPLITUDES ? sound_level((uint32_t)(value % BBC_AMPLITUDES)) : QUIETER_THAN_ANY;
    return value == 0 || value >> 8 == 1 ? value & UINT8_MAX : -1;
}

/* A duration of 0 leaves that of the note in progress. */
static void set_duration(struct sound_channel *state, uint8_t *block, uint32_t duration)
{
    uint32_t twentieths = duration == SOUND_FOREVER ? ENDLESS_DURATION : duration;
    if (twentieths) {
        store_le32(block + SCCB_DURATION, twentieths * BUFFERS_PER_TWENTIETH);
        state->endless = twentieths >= ENDLESS_DURATION;
    }
    int32_t buffers = (int32_t)load_le32(block + SCCB_DURATION);
    bool is_ending = block[SCCB_FLAGS] & SOUND_GATE_OFF;
    state->endless &= !is_ending;
    state->buffers_left = LONGEST_TAIL + (uint64_t)(is_ending ? 0 : MAX_OF(buffers, 0));
}

const struct os_error *channels_play(struct sound *sound, struct sound_note note)
{
    enum { CHANNEL_BITS = 15 };
    unsigned channel = (note.channel & CHANNEL_BITS) - 1;
    int amplitude = gate_and_level(note.amplitude);
    if (channel >= SOUND_CHANNELS || amplitude < 0 || *mos_variable(sound->mos, SOUND_SUPPRESSED))
        return NULL;
    const struct os_error *error = sound_prepare(sound);
    if (error)
        return error;

    /* A silent note is gated off, and then on in the buffer after. */
    uint8_t *block = sound->workspace->blocks[channel];
    block[SCCB_AMPLITUDE] = amplitude & SOUND_LOUDEST;
    block[SCCB_FLAGS] &= ~REQUESTS;
    block[SCCB_FLAGS] |= (amplitude & SMOOTH_UPDATE ? SOUND_UPDATE : SOUND_GATE_ON) |
                         (block[SCCB_AMPLITUDE] ? 0 : SOUND_GATE_OFF);
    store_le16(block + SCCB_PITCH, increment_of(sound, note.pitch));
    set_duration(&sound->channels.channel[channel], block, note.duration);
    sound_wake(sound);
    return NULL;
}

void channels_silence(struct sound *sound)
{
    for (unsigned channel = 0; sound->workspace && channel < SOUND_CHANNELS; channel++) {
        if (sound->workspace->blocks[channel][SCCB_FLAGS] & (REQUESTS | SOUND_ACTIVE))
            channels_play(sound, (struct sound_note){.channel = channel + 1});
    }
}

/* --- Filling */

static enum voice_entry entry_for(uint8_t flags)
{
    if (flags & SOUND_GATE_OFF)
        return VOICE_GATE_OFF;
    if (flags & SOUND_GATE_ON)
        return VOICE_GATE_ON;
    return flags & SOUND_UPDATE ? VOICE_UPDATE : VOICE_FILL;
}

/* What outlasts a call of the voice, which may itself have asked for the next note. */
static uint8_t flags_still_pending(uint8_t flags)
{
    if (flags & SOUND_GATE_OFF)
        return flags & ~SOUND_GATE_OFF;
    return flags & SOUND_GATE_ON ? flags & ~(SOUND_GATE_ON | SOUND_FLUSH_COUNT) : 0;
}

static const struct os_error *fill_channel(struct sound *sound, const struct sound_buffer *buffer,
                                           unsigned channel)
{
    struct sound_channel *state = &sound->channels.channel[channel];
    uint8_t *block = sound->workspace->blocks[channel];
    uint8_t flags = block[SCCB_FLAGS];
    /* A guest may change the slot in the control block, and one voice's state means nothing to another. */
    uint8_t slot = (uint8_t)channels_slot(sound, channel);
    if (slot != state->slot) {
        state->slot = slot;
        state->state = (struct voice_state){0};
    }
    struct sound_voice voice = sound->channels.voices[slot];
    bool is_wanted = flags & (REQUESTS | SOUND_ACTIVE);
    if (!voice.fill || !is_wanted) {
        if (is_wanted || buffer->reconfigured)
            flags = SOUND_FLUSH;
        block[SCCB_FLAGS] = flags - ((flags & SOUND_FLUSH_COUNT) != 0);
        return NULL;
    }
    struct voice_request request = {
        .entry = entry_for(flags),
        .channel = channel,
        .buffer = buffer,
        .block = block,
        .state = &state->state,
        .level = (block[SCCB_AMPLITUDE] & SOUND_LOUDEST) + sound->channels.volume - SOUND_LOUDEST,
    };
    if (request.entry == VOICE_GATE_ON)
        state->state = (struct voice_state){0};
    if (state->buffers_left)
        state->buffers_left--;

    const struct os_error *error = voice.fill(&voice, &request);
    block[SCCB_FLAGS] = flags_still_pending(block[SCCB_FLAGS]) | request.flags;
    if (error)
        set_slot(sound, channel, 0);
    return error;
}

static const struct os_error *fill_buffer(void *context, const struct sound_buffer *buffer)
{
    const struct os_error *error = NULL;
    memset(buffer->samples, 0, buffer->length * buffer->channels);
    for (unsigned channel = 0; channel < buffer->channels && !error; channel++)
        error = fill_channel(context, buffer, channel);
    return error;
}

static enum sound_activity activity(void *context)
{
    const struct sound *sound = context;
    enum sound_activity result = SOUND_IDLE;
    for (unsigned channel = 0; channel < sound->format.channels; channel++) {
        const struct sound_channel *state = &sound->channels.channel[channel];
        uint8_t flags = sound->workspace->blocks[channel][SCCB_FLAGS];
        if (!(flags & (REQUESTS | SOUND_ACTIVE | SOUND_FLUSH_COUNT)))
            continue;
        if ((flags & (REQUESTS | SOUND_ACTIVE)) && !state->endless && state->buffers_left)
            return SOUND_FINITE;
        result = SOUND_ENDLESS;
    }
    return result;
}

struct sound_handler channels_handler(struct sound *sound)
{
    return (struct sound_handler){fill_buffer, activity, sound};
}
