/* The Channel Handler: voice slots, notes, volume and tuning, and the calling of each channel's voice. */
#pragma once

#include "base/error.h"
#include "mos/sound/mixer.h"

struct sound;

enum {
    SOUND_VOICE_SLOTS = 32,
    SOUND_BLOCK_SIZE = 256,
    SOUND_BUFFER_SIZE = 4096,
    SOUND_LOG_TABLE_SIZE = 8192,
    SOUND_MIDDLE_C = 0x4000,
    SOUND_OCTAVE = 0x1000,
    SOUND_DEFAULT_TUNING = 0x6AB0,
    SOUND_FOREVER = 0xFF, /* as a duration */
};

/* Offsets in a Sound Channel Control Block. */
enum { SCCB_AMPLITUDE = 0, SCCB_VOICE = 1, SCCB_FLAGS = 3, SCCB_PITCH = 4, SCCB_DURATION = 12 };

enum sound_flag {
    SOUND_FLUSH = 2, /* a count of two buffers */
    SOUND_FLUSH_COUNT = 3,
    SOUND_ACTIVE = 1 << 3,
    SOUND_UPDATE = 1 << 5,
    SOUND_GATE_ON = 1 << 6,
    SOUND_GATE_OFF = 1 << 7,
};

/* What a guest's voice may read and write, so nothing here is trusted. */
struct sound_workspace {
    uint8_t blocks[SOUND_CHANNELS][SOUND_BLOCK_SIZE];
    uint8_t scale_table[256];
    uint8_t log_table[SOUND_LOG_TABLE_SIZE];
    uint8_t buffers[2][SOUND_BUFFER_SIZE];
};

/* In the order of a voice generator's header. */
enum voice_entry { VOICE_FILL, VOICE_UPDATE, VOICE_GATE_ON, VOICE_GATE_OFF, VOICE_INSTANTIATE, VOICE_FREE };

/* What a built-in voice remembers of a note. It is zero at the gate-on entry. */
struct voice_state {
    uint32_t age; /* in samples */
    uint32_t segment, noise;
    int32_t countdown;
    int level;
    float filtered;
};

struct voice_request {
    enum voice_entry entry;
    unsigned channel; /* from 0, here and in every function below */
    const struct sound_buffer *buffer;
    uint8_t *block;
    struct voice_state *state;
    int level;     /* the note's amplitude scaled by the overall volume; may be negative */
    uint8_t flags; /* out: SOUND_ACTIVE or SOUND_FLUSH */
};

enum { VOICE_NAME_SIZE = 64 };

/* A slot holds a copy, and `fill` is NULL in an empty one. */
struct sound_voice {
    char name[VOICE_NAME_SIZE], local_name[VOICE_NAME_SIZE];
    const struct os_error *(*fill)(const struct sound_voice *voice, struct voice_request *request);
    /* The instantiate and free entries. May be NULL. */
    const struct os_error *(*connect)(const struct sound_voice *voice, enum voice_entry entry,
                                      unsigned channel, bool *accepted);
    const void *context;
    uint32_t address; /* of a guest's header, or 0 */
};

struct sound_channel {
    uint8_t slot; /* that `state` belongs to; the control block has the last word */
    bool endless;
    uint64_t buffers_left; /* for which the note is waited for at exit */
    struct voice_state state;
};

struct sound_channels {
    struct sound_voice voices[1 + SOUND_VOICE_SLOTS]; /* slot 0 is always empty */
    struct sound_channel channel[SOUND_CHANNELS];
    int volume;
    uint32_t tuning;
};

/* As the parameters of Sound_Control, whose channels count from 1. */
struct sound_note {
    uint32_t channel, amplitude, pitch, duration;
};

extern const struct os_error error_bad_sound_voice;

/* Empties the slots and silences every channel. */
void channels_reset(struct sound *sound);
void channels_fill_workspace(struct sound *sound);

struct sound_handler channels_handler(struct sound *sound);

/* The slot that a channel is attached to, or 0. */
unsigned channels_slot(const struct sound *sound, unsigned channel);

/* The first empty slot, or 0. */
unsigned channels_free_slot(const struct sound *sound);

/*
 * A channel keeps its slot while that is empty, and is given the next voice to be put there. One that is
 * attached to a slot that cannot exist, or whose voice refuses it, is left with none.
 */
const struct os_error *channels_install(struct sound *sound, unsigned slot, const struct sound_voice *voice);
const struct os_error *channels_remove(struct sound *sound, unsigned slot);
const struct os_error *channels_attach(struct sound *sound, unsigned channel, unsigned slot);

void channels_set_volume(struct sound *sound, int volume);

/* The sample for a signed 13-bit level, at the overall volume. */
uint8_t channels_logarithm(const struct sound *sound, int linear);

/* What a 32-bit phase gains in each sample, for a 15-bit pitch. */
uint32_t channels_phase_increment(const struct sound *sound, uint32_t pitch);

/* A note with a bad parameter is ignored. */
const struct os_error *channels_play(struct sound *sound, struct sound_note note);

/* Gates off every channel that is sounding, as Escape does. */
void channels_silence(struct sound *sound);

/* The eight bytes of OSWORD 7, as two words. */
struct sound_note sound_unpack_note(uint32_t first, uint32_t second);

/* Widens a BBC Micro pitch to 15 bits, and passes others unchanged. */
uint32_t sound_wide_pitch(uint32_t pitch);

/* The logarithmic level of an amplitude of 0 to -15 or &100 to &1FF; negative for any other. */
int sound_level(uint32_t amplitude);
