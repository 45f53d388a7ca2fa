/* The Sound system's place in the guest's memory, and handlers that the guest supplies. */
#include "riscos/modules/sound/private.h"

#include <stddef.h>

#include "base/bytes.h"
#include "mos/calls.h"

const struct os_error error_bad_sound_parameter = {ERROR_BAD_SOUND_PARAMETER, "Bad sound command parameter"};
const struct os_error error_bad_sound_channel = {ERROR_BAD_SOUND_CHANNEL, "Bad sound channel number"};

/* Offsets in a Channel Handler's header. */
enum { HANDLER_LOG_TABLE = 8, HANDLER_SCALE_TABLE = 12 };

enum { LOG_TABLE = SOUND_WORKSPACE + offsetof(struct sound_workspace, log_table) };

const struct os_error *sound_announce(struct riscos *riscos, enum sound_part part, bool dying)
{
    uint32_t r[SWI_REGISTERS] = {part + dying, SERVICE_SOUND};
    return riscos_service(riscos, r);
}

bool sound_is_fitted(const struct riscos *riscos)
{
    return riscos->mos->sound;
}

static const struct os_error *play_at_once(struct sound *sound, struct sound_note note, bool wait)
{
    (void)wait;
    return channels_play(sound, note);
}

/* RISC OS has neither queues of notes nor envelopes. */
static const struct note_player player = {.play = play_at_once, .flush = channels_silence};

struct sound *sound_of(struct riscos *riscos)
{
    struct sound *sound = riscos->mos->sound;
    if (sound->player != &player) {
        sound->player = &player;
        sound_configure(sound, SOUND_DEFAULT_FORMAT);
        sound->channel_handler = channels_handler(sound);
        *mos_variable(riscos->mos, BELL_CHANNEL) = 1;
    }
    return sound;
}

/* --- The guest's view */

static uint8_t *host_view(const struct riscos *riscos, uint32_t address)
{
    return riscos->kernel->cpu->memory->bytes + address;
}

bool sound_is_shared(const struct riscos *riscos)
{
    return (uint8_t *)riscos->mos->sound->workspace == host_view(riscos, SOUND_WORKSPACE);
}

static bool interrupts_are_off(void *context)
{
    const struct arm *cpu = context;
    return cpu->psr & ARM_I;
}

static void write_channel_header(struct riscos *riscos)
{
    uint8_t *header = host_view(riscos, SOUND_CHANNEL_HANDLER);
    store_le32(header + HANDLER_LOG_TABLE, LOG_TABLE);
    store_le32(header + HANDLER_SCALE_TABLE, SOUND_WORKSPACE + offsetof(struct sound_workspace, scale_table));
}

bool sound_has_guest_channels(struct riscos *riscos)
{
    return load_le32(sound_area(riscos, SOUND_CHANNEL_HANDLER + HANDLER_LOG_TABLE)) != LOG_TABLE;
}

void sound_restore_channel_handler(struct riscos *riscos)
{
    write_channel_header(riscos);
    sound_select_channel_handler(riscos, SOUND_CHANNEL_HANDLER);
}

uint8_t *sound_area(struct riscos *riscos, uint32_t address)
{
    struct sound *sound = sound_of(riscos);
    if (!sound_is_shared(riscos)) {
        arm_memory_map_ram(riscos->kernel->cpu->memory, SOUND_AREA, SOUND_AREA_SIZE);
        sound_move_workspace(sound, (struct sound_workspace *)host_view(riscos, SOUND_WORKSPACE));
        write_channel_header(riscos);
        store_le32(host_view(riscos, SOUND_CURRENT_HANDLER), SOUND_CHANNEL_HANDLER);
        store_le32(host_view(riscos, SOUND_CURRENT_SCHEDULER), SOUND_SCHEDULER);
        sound->is_held_off = interrupts_are_off;
        sound->held_off_context = riscos->kernel->cpu;
    }
    return host_view(riscos, address);
}

/* --- Calling the guest */

struct contained_call {
    struct kernel *kernel;
    struct guest_call *call;
};

static const struct os_error *start_call(void *context)
{
    struct contained_call *contained = context;
    return kernel_call(contained->kernel, contained->call);
}

const struct os_error *sound_call_to_fill(struct riscos *riscos, const struct sound_buffer *buffer,
                                          unsigned channel, struct guest_call *call)
{
    uint32_t start = (uint32_t)(buffer->samples - host_view(riscos, 0));
    call->r[6] = buffer->reconfigured ? UINT32_MAX : 0;
    call->r[8] = buffer->period;
    call->r[10] = start + buffer->length * buffer->channels;
    call->r[11] = buffer->channels;
    call->r[12] = start + channel;
    return sound_call(riscos, call);
}

const struct os_error *sound_call(struct riscos *riscos, struct guest_call *call)
{
    call->psr |= ARM_IRQ;
    call->limit = SOUND_CALL_LIMIT;
    if (kernel_program_depth(riscos->kernel) > 0)
        return kernel_call(riscos->kernel, call);

    /* Between programs, an abort needs a program of its own to end. */
    return kernel_run_program(riscos->kernel, start_call, &(struct contained_call){riscos->kernel, call});
}

/*
 * The first word of either kind of header is the address of its code. Interrupts are off, as SoundDMA has
 * them: one would overwrite R14 before QTM's handler had saved it.
 */
static const struct os_error *find_handler(struct riscos *riscos, uint32_t current, struct guest_call *call)
{
    uint32_t header = load_le32(host_view(riscos, current));
    *call = (struct guest_call){.psr = ARM_I, .r[9] = header, .r[12] = header};
    return guest_read_word(&riscos->kernel->memory, header, &call->address);
}

/* One that fails gives way to the built-in one, so that it does not fail again with every buffer. */
static const struct os_error *run_guest_channel_handler(void *context, const struct sound_buffer *buffer)
{
    struct guest_call call;
    const struct os_error *error = find_handler(context, SOUND_CURRENT_HANDLER, &call);
    if (!error)
        error = sound_call_to_fill(context, buffer, 0, &call);
    if (error)
        sound_restore_channel_handler(context);
    return error;
}

static const struct os_error *run_guest_scheduler(void *context, const struct sound_buffer *buffer)
{
    (void)buffer;
    struct guest_call call;
    const struct os_error *error = find_handler(context, SOUND_CURRENT_SCHEDULER, &call);
    if (!error && !(call.address & SOUND_NIL))
        error = sound_call(context, &call);
    if (error)
        sound_select_scheduler(context, SOUND_SCHEDULER);
    return error;
}

/* A guest's handler never says that it has finished, but it may pass requests on to ours. */
static enum sound_activity guest_activity(void *context)
{
    (void)context;
    return SOUND_ENDLESS;
}

static uint32_t select_handler(struct riscos *riscos, uint32_t current, uint32_t header)
{
    uint8_t *word = sound_area(riscos, current);
    uint32_t last = load_le32(word);
    if (header) {
        store_le32(word, header);
        sound_wake(sound_of(riscos));
    }
    return last;
}

uint32_t sound_select_channel_handler(struct riscos *riscos, uint32_t header)
{
    struct sound *sound = sound_of(riscos);
    if (header & SOUND_NIL)
        sound->channel_handler = (struct sound_handler){0};
    else if (header == SOUND_CHANNEL_HANDLER && !sound_has_guest_channels(riscos))
        sound->channel_handler = channels_handler(sound);
    else if (header)
        sound->channel_handler = (struct sound_handler){run_guest_channel_handler, guest_activity, riscos};
    return select_handler(riscos, SOUND_CURRENT_HANDLER, header);
}

uint32_t sound_select_scheduler(struct riscos *riscos, uint32_t header)
{
    struct sound *sound = sound_of(riscos);
    if (header & SOUND_NIL)
        sound->scheduler = (struct sound_handler){0};
    else if (header == SOUND_SCHEDULER)
        sound->scheduler = sound_scheduler_handler(riscos);
    else if (header)
        sound->scheduler = (struct sound_handler){run_guest_scheduler, guest_activity, riscos};
    return select_handler(riscos, SOUND_CURRENT_SCHEDULER, header);
}
