/* The commands that come through R2, and their replies. Blocks cross the Tube last byte first. */
#include <string.h>

#include "base/bytes.h"
#include "base/rows.h"
#include "mos/arguments.h"
#include "mos/calls.h"
#include "mos/commands.h"
#include "mos/files/files.h"
#include "tube/private.h"

enum { ESCAPE = 0xFF, CARRY = 0x80 };
enum { LONGEST_OSWORD_BLOCK = 0x80, OSBYTE_FAST_BPUT = 0x9D };

/* Taken from the budget, so that --timeout is looked at however long calls take. */
enum { COST_OF_WORK = 4000 };

/* Calls the MOS, unless the client has failed to send the whole command. */
#define CALL(tube, call)                                                                                     \
    ((tube)->failure ? (tube)->failure : (tube_begin_call(tube), tube_end_call(tube, call)))

#define TRACE(tube, ...) trace_line(&(tube)->mos->trace, TRACE_CALLS, __VA_ARGS__)

static void reply(struct tube *tube, uint8_t byte)
{
    tube_send(tube, TUBE_R2, &byte, 1);
}

static void receive_block(struct tube *tube, uint8_t *block, size_t length)
{
    while (length > 0)
        block[--length] = tube_receive(tube);
}

static void reply_block(struct tube *tube, const uint8_t *block, size_t length)
{
    while (length > 0)
        reply(tube, block[--length]);
}

static void receive_string(struct tube *tube, char text[MOS_LONGEST_COMMAND])
{
    size_t length = 0;
    for (uint8_t byte; (byte = tube_receive(tube)) != '\r';) {
        if (length == MOS_LONGEST_COMMAND - 1)
            tube_breach(tube, "it sent a string of over %zu characters", length);
        else
            text[length++] = (char)byte;
    }
    text[length] = '\0';
}

void tube_answer_key(struct tube *tube, uint8_t character, bool escape)
{
    reply_block(tube, (const uint8_t[]){character, escape ? CARRY : 0}, 2);
}

void tube_read_key(struct tube *tube)
{
    uint8_t character = 0;
    bool escape = false;
    tube_fail(tube, mos_osrdch(tube->mos, &character, &escape));
    tube_answer_key(tube, character, escape);
}

/* Out: carry, character. */
static const struct os_error *osrdch(struct tube *tube)
{
    const struct tube_input_hook *hook = &tube->input_hook;
    TRACE(tube, "OSRDCH");
    if (!(hook->takes_key && hook->takes_key(hook->context)))
        tube_read_key(tube);
    return NULL;
}

/* In: the command. Out: TUBE_DONE, or TUBE_ENTER_CODE. */
static const struct os_error *oscli(struct tube *tube)
{
    const struct tube_oscli_hook *hook = &tube->oscli_hook;
    char line[MOS_LONGEST_COMMAND];
    receive_string(tube, line);
    TRACE(tube, "OSCLI \"%s\"", line);
    const struct os_error *error =
        CALL(tube, hook->call ? hook->call(hook->context, line) : mos_oscli(tube->mos, line));
    if (error)
        return error;
    reply(tube, TUBE_DONE);
    return NULL;
}

static const struct os_error *call_osbyte(struct tube *tube, struct osbyte *call)
{
    TRACE(tube, "OSBYTE &%02X, &%02X, &%02X", call->a, call->x, call->y);
    return CALL(tube, mos_osbyte(tube->mos, call));
}

/* In: X, A. Out: X. */
static const struct os_error *short_osbyte(struct tube *tube)
{
    struct osbyte call = {.x = tube_receive(tube)};
    call.a = tube_receive(tube);
    const struct os_error *error = call_osbyte(tube, &call);
    if (error)
        return error;
    reply(tube, call.x);
    return NULL;
}

/* In: X, Y, A. Out: carry, Y, X; but nothing for a fast BPUT, and as OSCLI for entering a language. */
static const struct os_error *long_osbyte(struct tube *tube)
{
    struct osbyte call = {.x = tube_receive(tube)};
    call.y = tube_receive(tube);
    uint8_t number = call.a = tube_receive(tube);
    const struct os_error *error = call_osbyte(tube, &call);
    if (error)
        return error;
    if (number == OSBYTE_ENTER_LANGUAGE)
        reply(tube, TUBE_DONE);
    else if (number != OSBYTE_FAST_BPUT)
        reply_block(tube, (const uint8_t[]){call.x, call.y, call.carry ? CARRY : 0}, 3);
    return NULL;
}

static size_t receive_osword_length(struct tube *tube)
{
    uint8_t length = tube_receive(tube);
    return length <= LONGEST_OSWORD_BLOCK ? length : 0;
}

/*
 * In: A, a length, that much of the block, and the length to send back. The real host makes the call before
 * it reads the last of these, and DOS Plus's host code relies on that. Meanwhile the byte can wait in R2.
 */
static const struct os_error *osword(struct tube *tube)
{
    uint8_t block[OSWORD_BLOCK_SIZE] = {0}, number = tube_receive(tube);
    receive_block(tube, block, receive_osword_length(tube));
    TRACE(tube, "OSWORD &%02X", number);
    const struct os_error *error = CALL(tube, mos_osword(tube->mos, number, block));
    if (error && error != &os_diverted) /* the client runs on, and the MOS may make another */
        error = error_format(&tube->last_error_buffer, error->number, "%s", error->text);
    size_t length = error == &os_diverted ? 0 : receive_osword_length(tube);
    if (error)
        return error;
    reply_block(tube, block, length);
    return NULL;
}

void tube_answer_line(struct tube *tube, const uint8_t *text, size_t length)
{
    reply(tube, TUBE_DONE);
    tube_send(tube, TUBE_R2, text, length);
    reply(tube, '\r');
}

void tube_read_line(struct tube *tube, struct line_input request)
{
    uint8_t text[UINT8_MAX + 1];
    request.text = text;
    tube_fail(tube, mos_read_line(tube->mos, &request));
    if (request.escape)
        reply(tube, ESCAPE);
    else
        tube_answer_line(tube, text, request.length);
}

/* OSWORD 0. In: the control block, whose address means nothing. Out: ESCAPE, or TUBE_DONE and the line. */
static const struct os_error *read_line(struct tube *tube)
{
    uint8_t block[5];
    receive_block(tube, block, sizeof block);
    const struct line_input request = {.longest = block[2], .lowest = block[3], .highest = block[4]};
    const struct tube_input_hook *hook = &tube->input_hook;
    TRACE(tube, "OSWORD &00");
    if (!tube->failure && !(hook->takes_line && hook->takes_line(hook->context, &request)))
        tube_read_line(tube, request);
    return NULL;
}

/* In: the handle, the value, A. Out: A, the value. */
static const struct os_error *osargs(struct tube *tube)
{
    uint8_t block[OSARGS_BLOCK_SIZE], handle = tube_receive(tube);
    receive_block(tube, block, sizeof block);
    uint8_t action = tube_receive(tube);
    TRACE(tube, "OSARGS &%02X, handle &%02X", action, handle);
    const struct os_error *error = CALL(tube, mos_osargs_block(tube->mos, &action, handle, block));
    if (error)
        return error;
    reply(tube, action);
    reply_block(tube, block, sizeof block);
    return NULL;
}

/* In: the handle. Out: carry, the byte. */
static const struct os_error *osbget(struct tube *tube)
{
    uint8_t handle = tube_receive(tube);
    int byte = 0;
    TRACE(tube, "OSBGET handle &%02X", handle);
    const struct os_error *error = CALL(tube, mos_bget(tube->mos, handle, &byte));
    if (error)
        return error;
    reply_block(tube, (const uint8_t[]){(uint8_t)byte, byte == MOS_END_OF_FILE ? CARRY : 0}, 2);
    return NULL;
}

/* In: the handle, the byte. Out: TUBE_DONE. */
static const struct os_error *osbput(struct tube *tube)
{
    uint8_t handle = tube_receive(tube), byte = tube_receive(tube);
    TRACE(tube, "OSBPUT &%02X, handle &%02X", byte, handle);
    const struct os_error *error = CALL(tube, mos_bput(tube->mos, handle, byte));
    if (error)
        return error;
    reply(tube, TUBE_DONE);
    return NULL;
}

/* In: A and the name, or 0 and the handle to close. Out: the handle, or TUBE_DONE. */
static const struct os_error *osfind(struct tube *tube)
{
    uint8_t mode = tube_receive(tube), result = TUBE_DONE;
    const struct os_error *error;
    if (mode == 0) {
        uint8_t handle = tube_receive(tube);
        TRACE(tube, "OSFIND &00, handle &%02X", handle);
        error = CALL(tube, mos_close(tube->mos, handle));
    } else {
        char name[MOS_LONGEST_COMMAND];
        receive_string(tube, name);
        end_file_name(name);
        TRACE(tube, "OSFIND &%02X \"%s\"", mode, name);
        error = CALL(tube, mos_open(tube->mos, mode, name, &result));
    }
    if (error)
        return error;
    reply(tube, result);
    return NULL;
}

/* In: the block but for the name's address, the name, A. Out: A, the block. */
static const struct os_error *osfile(struct tube *tube)
{
    enum { NAME_ADDRESS_SIZE = 2, SENT = OSFILE_BLOCK_SIZE - NAME_ADDRESS_SIZE };
    uint8_t block[OSFILE_BLOCK_SIZE] = {0};
    char name[MOS_LONGEST_COMMAND];
    receive_block(tube, block + NAME_ADDRESS_SIZE, SENT);
    receive_string(tube, name);
    end_file_name(name);
    uint8_t action = tube_receive(tube);
    TRACE(tube, "OSFILE &%02X \"%s\"", action, name);
    const struct os_error *error = CALL(tube, mos_osfile_block(tube->mos, &action, name, block));
    if (error)
        return error;
    reply(tube, action);
    reply_block(tube, block + NAME_ADDRESS_SIZE, SENT);
    return NULL;
}

/* In: the block, A. Out: the block, carry, A. */
static const struct os_error *osgbpb(struct tube *tube)
{
    uint8_t block[OSGBPB_BLOCK_SIZE];
    bool carry = false;
    receive_block(tube, block, sizeof block);
    uint8_t action = tube_receive(tube);
    TRACE(tube, "OSGBPB &%02X, handle &%02X", action, block[0]);
    const struct os_error *error = CALL(tube, mos_osgbpb_block(tube->mos, &action, block, &carry));
    if (error)
        return error;
    reply_block(tube, block, sizeof block);
    reply_block(tube, (const uint8_t[]){action, carry ? CARRY : 0}, 2);
    return NULL;
}

static void send_error(struct tube *tube, const struct os_error *error)
{
    error = tube->last_error = error_format(&tube->last_error_buffer, error->number, "%s", error->text);
    TRACE(tube, "Error &%02X %s", (uint8_t)error->number, error->text);
    tube_send(tube, TUBE_R4, &(uint8_t){TUBE_ERROR_SIGNAL}, 1);
    reply(tube, 0);
    reply(tube, (uint8_t)error->number);
    tube_send(tube, TUBE_R2, (const uint8_t *)error->text, strlen(error->text) + 1);
}

void tube_serve_command(struct tube *tube, uint8_t command)
{
    /* A command is twice its place in this list. A client's prompt may use the calls that are not work. */
    static const struct tube_command {
        const struct os_error *(*serve)(struct tube *tube);
        bool is_work;
    } commands[] = {
        {osrdch},       {oscli, true},  {short_osbyte}, {long_osbyte},  {osword},       {read_line},
        {osargs, true}, {osbget, true}, {osbput, true}, {osfind, true}, {osfile, true}, {osgbpb, true},
    };
    if (command % 2 || command / 2 >= (int)COUNT_OF(commands)) {
        tube_breach(tube, "&%02X is not a command", command);
        return;
    }
    ROW_REACHED(tube_command, &commands[command / 2], serve);
    if (commands[command / 2].is_work) {
        tube->last_error = NULL;
        tube->until_poll -= COST_OF_WORK;
    }
    const struct os_error *error = commands[command / 2].serve(tube);
    if (error == &os_diverted && tube->entering)
        reply(tube, TUBE_ENTER_CODE);
    else if (error && error != &os_diverted && !tube->failure)
        send_error(tube, error);
    tube->entering = false;
}
