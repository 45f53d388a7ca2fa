/* The MOS's buffers and their OSBYTEs, and the choice of streams. */
#include "mos/console/private.h"

/* The keyboard's is RISC OS's size; the others are the Master's. */
static const uint8_t capacities[BUFFER_COUNT] = {255, 255, 191, 63, 15, 15, 15, 15, 63, 63};

bool console_insert(struct console *console, enum buffer_number buffer, uint16_t entry)
{
    struct ring *ring = &console->buffers[buffer];
    if (ring->count == capacities[buffer])
        return false;
    ring->entries[(ring->first + ring->count++) % LARGEST_BUFFER] = entry;
    return true;
}

bool console_remove(struct console *console, enum buffer_number buffer, uint16_t *entry)
{
    struct ring *ring = &console->buffers[buffer];
    if (ring->count == 0)
        return false;
    *entry = ring->entries[ring->first] & ~BUFFER_LENT_FLAG;
    ring->first = (ring->first + 1) % LARGEST_BUFFER;
    ring->count--;
    return true;
}

/* A guest that puts &80 or more into the keyboard buffer means a function key. */
static uint16_t as_entry(uint32_t byte)
{
    return (uint16_t)((byte & 0xFF) | (byte & 0x80 ? BUFFER_KEY_FLAG : 0));
}

static const struct os_error *top_up_keyboard(struct console *console)
{
    bool ended;
    const struct os_error *error = console_fetch_key(console, &ended);
    if (error)
        return error;
    return ended && console->buffers[BUFFER_KEYBOARD].count == 0 ? console_stop_if_only_waiting(console)
                                                                 : NULL;
}

const struct os_error *console_serve_buffer(void *context, struct buffer_call *call)
{
    struct console *console = context;
    call->failed = call->buffer >= BUFFER_COUNT;
    if (call->failed) {
        call->value = call->action == BUFFER_INSERT ? call->value : 0;
        return NULL;
    }
    bool looks =
        call->action == BUFFER_REMOVE || call->action == BUFFER_EXAMINE || call->action == BUFFER_COUNT_USED;
    const struct os_error *error = looks && call->buffer == BUFFER_KEYBOARD ? top_up_keyboard(console) : NULL;
    struct ring *ring = &console->buffers[call->buffer];
    uint16_t entry = ring->entries[ring->first];
    switch (call->action) {
    case BUFFER_INSERT: call->failed = !console_insert(console, call->buffer, as_entry(call->value)); break;
    case BUFFER_REMOVE:
    case BUFFER_EXAMINE:
        call->failed =
            call->action == BUFFER_REMOVE ? !console_remove(console, call->buffer, &entry) : ring->count == 0;
        call->value = (uint8_t)entry;
        break;
    case BUFFER_COUNT_USED: call->value = ring->count; break;
    case BUFFER_COUNT_SPACE: call->value = capacities[call->buffer] - ring->count; break;
    case BUFFER_PURGE:
        if (call->buffer == BUFFER_KEYBOARD)
            console_flush_typed_keys(console);
        else
            ring->count = 0;
        break;
    }
    return error;
}

struct buffer_vector *console_buffer_vector(struct mos *mos)
{
    return &mos->console->buffer_vector;
}

const struct os_error *console_call_buffer(struct console *console, struct buffer_call *call)
{
    return console->buffer_vector.call(console->buffer_vector.context, call);
}

const struct os_error *console_purge_buffers(struct console *console)
{
    const struct os_error *error = NULL;
    for (uint32_t buffer = 0; buffer < BUFFER_COUNT && !error; buffer++)
        error = console_call_buffer(console, &(struct buffer_call){BUFFER_PURGE, buffer});
    return error;
}

static const struct os_error *flush_buffer(void *context, struct osbyte *call)
{
    return console_call_buffer(context, &(struct buffer_call){BUFFER_PURGE, call->x});
}

static const struct os_error *flush_class(void *context, struct osbyte *call)
{
    uint8_t input = *console_variable(context, VARIABLE_INPUT_STREAM) & 1;
    return call->x ? console_call_buffer(context, &(struct buffer_call){BUFFER_PURGE, input})
                   : console_purge_buffers(context);
}

static const struct os_error *insert(void *context, struct osbyte *call)
{
    struct buffer_call buffer = {BUFFER_INSERT, call->x, call->y};
    const struct os_error *error = console_call_buffer(context, &buffer);
    call->carry = buffer.failed;
    return error || call->x != BUFFER_PRINTER ? error : printer_notice_insertion(context);
}

static const struct os_error *insert_as_typed(void *context, struct osbyte *call)
{
    if (call->x > BUFFER_SERIAL_INPUT)
        return insert(context, call);
    call->carry = !console_enter(context, call->x, as_entry(call->y));
    return NULL;
}

static const struct os_error *remove_or_examine(void *context, struct osbyte *call)
{
    enum { EXAMINE = 0x98 };
    struct buffer_call buffer = {call->a == EXAMINE ? BUFFER_EXAMINE : BUFFER_REMOVE, call->x};
    const struct os_error *error = console_call_buffer(context, &buffer);
    call->carry = buffer.failed;
    if (!buffer.failed)
        call->y = (uint8_t)buffer.value;
    return error;
}

/* ADVAL. Channels 0 to 4 are the joysticks'; 7 to 9 are the mouse's. */
static const struct os_error *read_adval(void *context, struct osbyte *call)
{
    enum { LAST_ANALOGUE = 4, MOUSE_X = 7, MOUSE_Y, MOUSE_BUTTONS, FIRST_BUFFER = 0x80 };
    struct console *console = context;
    struct buffer_call buffer = {BUFFER_COUNT_SPACE, (uint8_t)~call->x};
    const struct os_error *error = NULL;
    if (call->x >= FIRST_BUFFER) {
        if (buffer.buffer <= BUFFER_SERIAL_INPUT || buffer.buffer == BUFFER_MOUSE)
            buffer.action = BUFFER_COUNT_USED;
        error = console_call_buffer(console, &buffer);
    } else if (call->x <= LAST_ANALOGUE) {
        buffer.value = console_read_analogue(console, call->x);
    } else if (call->x >= MOUSE_X && call->x <= MOUSE_BUTTONS) {
        struct mouse mouse = console_read_mouse(console->mos);
        buffer.value = (uint32_t)(call->x == MOUSE_X   ? mouse.x
                                  : call->x == MOUSE_Y ? mouse.y
                                                       : mouse.buttons);
    }
    call->x = (uint8_t)buffer.value;
    call->y = (uint8_t)(buffer.value >> 8);
    return error;
}

static const struct os_error *select_input(void *context, struct osbyte *call)
{
    struct console *console = context;
    call->x &= 1;
    return mos_swap_variable(console->mos, VARIABLE_INPUT_STREAM, call);
}

/* Calls 3 and 4 each set a variable. */
static const struct os_error *select_stream(void *context, struct osbyte *call)
{
    static const uint8_t variables[] = {[3] = VARIABLE_OUTPUT_STREAMS, VARIABLE_CURSOR_KEYS};
    struct console *console = context;
    return mos_swap_variable(console->mos, variables[call->a], call);
}

static const struct osbyte_entry osbytes[] = {
    {0x02, "Select input stream", select_input},
    {0x03, "Select output streams", select_stream},
    {0x04, "Select cursor keys' effect", select_stream},
    {0x0F, "Flush all buffers, or the input", flush_class},
    {0x15, "Flush a buffer", flush_buffer},
    {0x80, "Read analogue channel or buffer status", read_adval},
    {0x8A, "Insert into buffer", insert},
    {0x91, "Remove from buffer", remove_or_examine},
    {0x98, "Examine buffer", remove_or_examine},
    {0x99, "Insert into input buffer", insert_as_typed},
};

void console_add_buffer_calls(struct console *console)
{
    mos_add_osbytes(console->mos, osbytes, COUNT_OF(osbytes), console);
}
