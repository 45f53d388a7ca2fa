/* What the Sound system's modules share. */
#pragma once

#include "mos/sound/sound.h"
#include "riscos/modules/sound/modules.h"

/* The first two are where RISC OS has them, since Acorn's own voices go there without asking. */
enum {
    SOUND_CHANNEL_HANDLER = 0x1F04040, /* the built-in one's header */
    SOUND_WORKSPACE = 0x1F04100,

    SOUND_AREA = 0x1F04000,
    SOUND_AREA_SIZE = 0x8000,
    SOUND_CURRENT_HANDLER = SOUND_AREA + 20,
    SOUND_CURRENT_SCHEDULER = SOUND_AREA + 24,
    SOUND_SCHEDULER = SOUND_AREA + 32, /* the built-in one's header */
    SOUND_NAMES = SOUND_WORKSPACE + sizeof(struct sound_workspace),
};

/* As a handler's header, or in it: there is none. Any of its bits will do. */
#define SOUND_NIL 0xFC000003u

/* Instructions in which guest code must fill a buffer: hundreds of times what real machines allowed. */
enum { SOUND_CALL_LIMIT = 20000000 };

enum { SERVICE_SOUND = 0x54 };

/* R0 of the service call. One more means that the part is dying. */
enum sound_part { PART_DMA = 0, PART_CHANNELS = 2, PART_SCHEDULER = 4 };

const struct os_error *sound_announce(struct riscos *riscos, enum sound_part part, bool dying);

enum {
    ERROR_BAD_SOUND_PARAMETER = 0x20000,
    ERROR_BAD_SOUND_CHANNEL = 0x20001,
    ERROR_BAD_STEREO_POSITION = 0x20002,
    ERROR_BAD_VOICE = 0x20007,
    ERROR_ILLEGAL_VOICE_INDEX = 0x20008,
};

extern const struct os_error error_bad_sound_parameter, error_bad_sound_channel;

/* A machine may be put together without sound. */
bool sound_is_fitted(const struct riscos *riscos);

/* The members of a builtin_module that the three parts declare alike. */
#define SOUND_PART(swi_rows, command_rows, start, stop)                                                      \
    .swi_prefix = "Sound", .swis = {swi_rows, COUNT_OF(swi_rows)}, .commands = (command_rows),               \
    .command_count = COUNT_OF(command_rows), .eager = true, .is_fitted = sound_is_fitted,                    \
    .initialise = (start), .finalise = (stop)

/* The machine's sound system, which from the first call of this works in RISC OS's way. */
struct sound *sound_of(struct riscos *riscos);

/*
 * Puts the workspace into the guest's memory, if it is not there yet. Returns the host's
 * view of `address`.
 */
uint8_t *sound_area(struct riscos *riscos, uint32_t address);

bool sound_is_shared(const struct riscos *riscos);

/* Fills in the built-in Channel Handler's header, but for its code, and makes it the current one. */
void sound_restore_channel_handler(struct riscos *riscos);

/* Whether that header has been filled in by a SoundChannels module of the guest's, which shares its place. */
bool sound_has_guest_channels(struct riscos *riscos);

/* Makes the handler whose header is there the current one, and returns the last. 0 changes nothing. */
uint32_t sound_select_channel_handler(struct riscos *riscos, uint32_t header);
uint32_t sound_select_scheduler(struct riscos *riscos, uint32_t header);

/* Calls a routine in IRQ mode, for a limited time. */
const struct os_error *sound_call(struct riscos *riscos, struct guest_call *call);

/* The same with what a fill request has in R6, R8 and R10 to R12, besides those already in `call`. */
const struct os_error *sound_call_to_fill(struct riscos *riscos, const struct sound_buffer *buffer,
                                          unsigned channel, struct guest_call *call);

/* As take_number(), with a sign. */
bool sound_take_signed(const char **tail, uint32_t *number);

/* Reads a tail that is one number. */
const struct os_error *sound_parse_number(const char *tail, uint32_t *number);

const struct os_error *sound_take_channel(const char **tail, uint32_t *channel);

/* Reads the parameters of *Sound, and then a delay unless `beats` is NULL. */
const struct os_error *sound_parse_note(const char *tail, struct sound_note *note, uint32_t *beats);

/* guest_voice.c: the voice generator whose header is at `address`. */
const struct os_error *sound_guest_voice(struct module *channels, uint32_t address,
                                         struct sound_voice *voice);
const struct os_error *sound_guest_voice_name(struct riscos *riscos, uint32_t header, uint32_t *name);

/* scheduler.c */
struct sound_handler sound_scheduler_handler(struct riscos *riscos);
