/* The pace of buffers, and the MOS's calls for sound. */
#include "mos/sound/sound.h"

#include <stdlib.h>

#include "base/bytes.h"
#include "mos/calls.h"
#include "mos/sound/queues.h"

enum { LONGEST_DELAY = MICROSECONDS_PER_SECOND / 10 }; /* that is made up for; more leaves a gap */

/* --- Buffers */

static enum sound_activity activity_of(const struct sound_handler *handler)
{
    return handler->run ? handler->activity(handler->context) : SOUND_IDLE;
}

static enum sound_activity activity(const struct sound *sound)
{
    if (!sound->enabled)
        return SOUND_IDLE;
    enum sound_activity scheduler = activity_of(&sound->scheduler);
    enum sound_activity channels = activity_of(&sound->channel_handler);
    return MAX_OF(scheduler, channels);
}

static const struct os_error *run_handler(const struct sound_handler *handler,
                                          const struct sound_buffer *buffer)
{
    return handler->run ? handler->run(handler->context, buffer) : NULL;
}

static const struct os_error *play_buffer(struct sound *sound)
{
    enum { DMA_BYTES = 16 };
    struct sound_format format = sound->format;
    format.length =
        MAX_OF(MIN_OF(format.length, SOUND_BUFFER_SIZE / format.channels) / DMA_BYTES, 1) * DMA_BYTES;
    struct sound_buffer buffer = {
        .samples = sound->workspace->buffers[sound->next_buffer],
        .channels = format.channels,
        .length = format.length,
        .period = format.period,
        .reconfigured = sound->reconfigured,
    };
    uint64_t start = sound->played;
    sound->played += format.length * format.period;
    sound->next_buffer ^= 1;
    sound->reconfigured = false;

    const struct os_error *error = run_handler(&sound->scheduler, &buffer);
    if (!error)
        error = run_handler(&sound->channel_handler, &buffer);
    if (!error && sound->channel_handler.run)
        mixer_play(&sound->mixer, &buffer, start);
    return error;
}

static void stop_running(struct sound *sound)
{
    sound->running = false;
    sound->mixer.previous = (struct sound_frame){0};
    mos_stop_ticker(sound->mos, &sound->ticker);
}

static const struct os_error *tick(void *context)
{
    struct sound *sound = context;
    const struct os_error *error = NULL;
    sound->due += MICROSECONDS_PER_CENTISECOND;
    if (sound->is_held_off && sound->is_held_off(sound->held_off_context)) {
        if (sound->due > sound->played + LONGEST_DELAY)
            sound->played = sound->due - LONGEST_DELAY;
        return NULL;
    }
    while (!error && sound->played < sound->due) {
        if (activity(sound) == SOUND_IDLE) {
            stop_running(sound);
            break;
        }
        error = play_buffer(sound);
    }
    return error;
}

void sound_wake(struct sound *sound)
{
    if (sound->running)
        return;
    uint64_t now = clock_microseconds(&sound->mos->clock);
    sound->due = sound->played = MAX_OF(sound->played, now - now % MICROSECONDS_PER_CENTISECOND);
    sound->running = true;
    mos_start_ticker(sound->mos, &sound->ticker);
}

/* Guest time stands still meanwhile: a file is written at full speed, and a loudspeaker sets its own pace. */
static const struct os_error *play_out(struct sound *sound)
{
    enum { FRAMES_IN_HAND = SOUND_FRAME_RATE / 10 };
    const struct sound_output *output = &sound->mixer.output;
    const struct os_error *error = NULL;
    while (!error && output->write && !sound->mos->escape && activity(sound) == SOUND_FINITE) {
        error = play_buffer(sound);
        if (output->drain)
            output->drain(output->context, FRAMES_IN_HAND);
        if (!error)
            error = mos_poll_host(sound->mos);
    }
    if (!error && output->drain)
        output->drain(output->context, 0);
    return error;
}

const struct os_error *sound_finish(struct mos *mos)
{
    struct sound *sound = mos->sound;
    bool stopped = mos->stopped;
    if (!sound || !sound->workspace || (stopped && mos->status != STATUS_OK))
        return NULL;
    mos_stop_ticker(mos, &sound->ticker);
    sound->running = true;
    mos->stopped = false; /* so that a guest's voice can still run */
    const struct os_error *error = play_out(sound);
    mos->stopped |= stopped;
    stop_running(sound);
    return error == &os_diverted ? NULL : error;
}

/* As SoundDMA 1.20. VIDC counts whole microseconds between one channel's sample and the next channel's. */
void sound_configure(struct sound *sound, struct sound_format format)
{
    enum { SHORTEST_OUTPUT_PERIOD = 3, LONGEST_PERIOD = 255 };
    unsigned channels = 1;
    while (channels < MIN_OF(format.channels, SOUND_CHANNELS))
        channels *= 2;
    unsigned period = (int)format.period < 0 ? 0 : MIN_OF(format.period, LONGEST_PERIOD);
    sound->format = (struct sound_format){
        .channels = channels,
        .length = format.length,
        .period = MAX_OF(period / channels, SHORTEST_OUTPUT_PERIOD) * channels,
    };
    sound->reconfigured = true;
}

/* --- The workspace */

const struct os_error *sound_prepare(struct sound *sound)
{
    if (sound->workspace)
        return NULL;
    sound->workspace = sound->own_workspace = calloc(1, sizeof *sound->workspace);
    if (!sound->workspace)
        return &error_no_host_memory;
    channels_fill_workspace(sound);
    return NULL;
}

void sound_move_workspace(struct sound *sound, struct sound_workspace *place)
{
    struct sound_workspace *old = sound->workspace;
    sound->workspace = place;
    if (old)
        *place = *old;
    else
        channels_fill_workspace(sound);
}

/* --- Calls */

static const struct note_player queueing_player = {.play = queues_add,
                                                   .define_envelope = queues_define_envelope};

static const struct os_error *osword_sound(void *context, uint8_t *block)
{
    struct sound *sound = context;
    struct sound_note note = sound_unpack_note(load_le32(block), load_le32(block + 4));
    return sound->player->play(sound, note, true);
}

static const struct os_error *osword_envelope(void *context, uint8_t *block)
{
    struct sound *sound = context;
    return sound->player->define_envelope ? sound->player->define_envelope(sound, block) : NULL;
}

static const struct osword_entry oswords[] = {
    {0x07, "Make a sound", 8, 0, osword_sound},
    {0x08, "Define an envelope", 14, 0, osword_envelope},
};

static bool ring_bell(void *context)
{
    struct sound *sound = context;
    struct mos *mos = sound->mos;

    /* The top five bits of the variable are the amplitude less one. */
    int amplitude = (int8_t)(*mos_variable(mos, BELL_AMPLITUDE) & ~7) / 8 + 1;
    struct sound_note note = {*mos_variable(mos, BELL_CHANNEL), (uint32_t)amplitude,
                              *mos_variable(mos, BELL_PITCH), *mos_variable(mos, BELL_DURATION)};
    sound->player->play(sound, note, false);
    return sound->mixer.output.write != NULL;
}

bool sound_attach(struct mos *mos)
{
    enum { SPEAKER_ON_LOUDEST_FIRST_VOICE = 0xF0 };
    struct sound *sound = mos->sound = calloc(1, sizeof *sound);
    if (!sound)
        return false;
    sound->mos = mos;
    sound->enabled = sound->mixer.speaker = true;
    sound->player = &queueing_player;
    sound->ticker = (struct mos_ticker){tick, sound};
    channels_reset(sound);

    mos->cmos[CMOS_SOUND_DEFAULT] = SPEAKER_ON_LOUDEST_FIRST_VOICE;
    *mos_variable(mos, BELL_CHANNEL) = 3;
    *mos_variable(mos, BELL_AMPLITUDE) = 0x90;
    *mos_variable(mos, BELL_PITCH) = 100;
    *mos_variable(mos, BELL_DURATION) = 6;
    mos_add_oswords(mos, oswords, COUNT_OF(oswords), sound);
    console_set_bell(mos, ring_bell, sound);
    sound->other_buffers = *console_buffer_vector(mos);
    *console_buffer_vector(mos) = (struct buffer_vector){queues_serve_buffer, sound};
    return true;
}

void sound_destroy(struct mos *mos)
{
    struct sound *sound = mos->sound;
    if (!sound)
        return;
    stop_running(sound);
    free(sound->queues);
    free(sound->own_workspace);
    free(sound);
    mos->sound = NULL;
}
