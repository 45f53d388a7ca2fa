/*
 * The sound system. While there is anything to play, a scheduler and then a channel handler are run for each
 * buffer of logarithmic samples, and the buffer is mixed to stereo for the front end.
 */
#pragma once

#include "mos/console/console.h"
#include "mos/sound/channels.h"
#include "mos/sound/mixer.h"
#include "mos/timers.h"

enum { CMOS_SOUND_DEFAULT = 0x94 };

/* OSBYTE variables */
enum { SOUND_SUPPRESSED = 210, BELL_CHANNEL, BELL_AMPLITUDE, BELL_PITCH, BELL_DURATION };

enum sound_activity {
    SOUND_IDLE,
    SOUND_ENDLESS, /* needs buffers, but is not waited for at exit */
    SOUND_FINITE,
};

/* `run` is NULL when there is none. */
struct sound_handler {
    const struct os_error *(*run)(void *context, const struct sound_buffer *buffer);
    enum sound_activity (*activity)(void *context);
    void *context;
};

struct sound_format {
    unsigned channels; /* 1, 2, 4 or 8 */
    unsigned length;   /* of a buffer, in samples for each channel, before it is rounded */
    unsigned period;   /* microseconds between one channel's samples */
};

#define SOUND_DEFAULT_FORMAT ((struct sound_format){1, 208, 48})

/* What a system does for OSWORDs 7 and 8, and when a sound buffer is flushed. The last two may be NULL. */
struct note_player {
    const struct os_error *(*play)(struct sound *sound, struct sound_note note, bool wait);
    const struct os_error *(*define_envelope)(struct sound *sound, const uint8_t *block);
    void (*flush)(struct sound *sound);
};

struct sound {
    struct mos *mos;
    struct sound_handler scheduler, channel_handler;
    struct sound_format format;
    bool reconfigured; /* since the last buffer */
    bool enabled;

    /* While this says so, the guest has interrupts off and buffers wait. May be NULL. */
    bool (*is_held_off)(void *context);
    void *held_off_context;

    const struct note_player *player; /* at first the BBC Micro's, which has queues */
    struct note_queues *queues;       /* made on first use */
    struct buffer_vector other_buffers;
    struct sound_channels channels;
    struct sound_mixer mixer;

    struct sound_workspace *workspace; /* NULL until needed; then our own, or in the guest's memory */
    struct sound_workspace *own_workspace;

    struct mos_ticker ticker;
    bool running;
    uint64_t due, played; /* microseconds of the run */
    unsigned next_buffer;
};

/* Makes mos->sound, and serves OSWORD 7 and 8, the bell and the sound buffers. False for no memory. */
bool sound_attach(struct mos *mos);
void sound_destroy(struct mos *mos);

/* At the end of a run: plays out the notes of finite length, if anything is listening. */
const struct os_error *sound_finish(struct mos *mos);

/* The nearest format that the hardware allows takes effect from the next buffer. */
void sound_configure(struct sound *sound, struct sound_format format);

/* Makes sure of a workspace. Everything in channels.h that takes a channel needs one. */
const struct os_error *sound_prepare(struct sound *sound);

/* From now on the workspace is here, where guest code can reach it. */
void sound_move_workspace(struct sound *sound, struct sound_workspace *place);

/* Call when a handler may have stopped being idle. There must be a workspace. */
void sound_wake(struct sound *sound);
