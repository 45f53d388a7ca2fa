/* The built-in voices. */
#pragma once

#include "base/bytes.h"
#include "mos/sound/channels.h"

/* A sine wave, held for the length of the note. */
struct sound_voice voice_beep(void);

enum { VOICES_IN_LIBRARY = 4 };

struct sound_voice voice_string(unsigned index);
struct sound_voice voice_percussion(unsigned index);

/* Plays one of WaveSynth's "!WT:" files, which is not copied. Returns NULL, or what is wrong with it. */
const char *voice_wavetable(const uint8_t *data, size_t size, struct sound_voice *voice);

/* --- For the voices themselves */

/* Counts this buffer off the note's duration. Returns false if that had run out, or the gate is off. */
static inline bool voice_note_is_held(const struct voice_request *request)
{
    int32_t buffers = (int32_t)load_le32(request->block + SCCB_DURATION);
    bool held = buffers > 0 && request->entry != VOICE_GATE_OFF;
    store_le32(request->block + SCCB_DURATION, held ? (uint32_t)buffers - 1 : 0);
    return held;
}

/* An update or a gate-off may come when there is no note to apply it to. */
static inline bool voice_has_note(const struct voice_request *request)
{
    return request->entry == VOICE_GATE_ON || (request->block[SCCB_FLAGS] & SOUND_ACTIVE);
}

static inline void voice_write(const struct voice_request *request, unsigned index, uint8_t sample)
{
    request->buffer->samples[index * request->buffer->channels + request->channel] = sample;
}

/*
 * The pitch word has the phase in its upper half and the increment in its lower. Says if a cycle ended. The
 * increment's top bit is only what is left of the &8000 that marks a raw pitch.
 */
static inline bool voice_advance_phase(uint32_t *pitch)
{
    return __builtin_add_overflow(*pitch, (*pitch & INT16_MAX) << 16, pitch);
}
