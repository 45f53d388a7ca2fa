/* *KEY: the text of the function keys. */
#include "base/escapes.h"
#include "mos/arguments.h"
#include "mos/commands.h"
#include "mos/console/private.h"

static const struct os_error error_bad_key = {ERROR_BAD_KEY, "Bad key"};
static const struct os_error error_key_in_use = {ERROR_KEY_IN_USE, "Key in use"};

const struct os_error *console_define_key(struct mos *mos, unsigned key, const uint8_t *text, size_t length)
{
    struct console *console = mos->console;
    if (key >= SOFT_KEY_COUNT || length > LONGEST_SOFT_KEY)
        return &error_bad_key;
    if (console->soft_keys.left > 0 && console->soft_keys.current == key)
        return &error_key_in_use;
    console->soft_keys.texts[key].length = 0;
    return length == 0 || buffer_append(&console->soft_keys.texts[key], text, length) ? NULL
                                                                                      : &error_no_host_memory;
}

const uint8_t *console_key_text(const struct mos *mos, unsigned key, size_t *length)
{
    const struct buffer *text = &mos->console->soft_keys.texts[key % SOFT_KEY_COUNT];
    *length = text->length;
    return text->data ? text->data : (const uint8_t *)"";
}

void console_start_soft_key(struct console *console, unsigned key)
{
    console->soft_keys.current = key;
    console->soft_keys.left = console->soft_keys.texts[key].length;
}

bool console_read_soft_key(struct console *console, int *key)
{
    const struct buffer *text = &console->soft_keys.texts[console->soft_keys.current];
    if (console->soft_keys.left == 0)
        return false;
    *key = text->data[text->length - console->soft_keys.left--];
    return true;
}

static const struct os_error *command_key(void *context, const char *tail)
{
    struct console *console = context;
    uint32_t key;
    if (!parse_number(&tail, &key))
        return &error_bad_key;
    parse_character(&tail, ',');
    uint8_t text[LONGEST_SOFT_KEY + 1];
    size_t length;
    const struct os_error *error = parse_escaped(&tail, text, sizeof text, &length);
    if (error)
        return error;
    return console_define_key(console->mos, key, text, length);
}

/* In the form that *KEY reads. */
static const struct os_error *print_escaped(struct mos *mos, uint8_t byte)
{
    char text[ESCAPE_TEXT_SIZE];
    escape_write(byte, text);
    return mos_print(mos, text);
}

const struct os_error *console_show_key(struct mos *mos, unsigned key)
{
    size_t length;
    const uint8_t *text = console_key_text(mos, key, &length);
    const struct os_error *error = mos_print(mos, "\"");
    for (size_t i = 0; i < length && !error; i++)
        error = print_escaped(mos, text[i]);
    if (error)
        return error;
    return mos_print(mos, "\"\n");
}

static const struct os_error *command_show(void *context, const char *tail)
{
    const struct console *console = context;
    uint32_t key;
    if (!parse_number(&tail, &key) || *tail || key >= SOFT_KEY_COUNT)
        return &error_bad_key;
    return console_show_key(console->mos, key);
}

static const struct os_error *reset_keys(void *context, struct osbyte *call)
{
    struct console *console = context;
    console->soft_keys.left = 0;
    for (size_t key = 0; key < SOFT_KEY_COUNT; key++)
        console->soft_keys.texts[key].length = 0;
    call->x = 0;
    return NULL;
}

/* The variable is how much of a key's text is still to come. Programs only ever write 0 to it. */
static const struct os_error *access_length(void *context, struct osbyte *call)
{
    struct console *console = context;
    uint8_t old = (uint8_t)console->soft_keys.left;
    if (((old & call->y) ^ call->x) == 0)
        console->soft_keys.left = 0;
    call->x = old;
    call->y = *console_variable(console, call->a + 1U);
    return NULL;
}

static const struct command commands[] = {
    {"KEY", "<0 to 15> [<text>]", "Sets what a function key types; |M is Return.", command_key},
    {"SHOW", "<0 to 15>", "Shows what a function key types.", command_show, .gives_way = true},
    {"SHOWKEY", "<0 to 15>", "The same as SHOW.", command_show},
};

static const struct osbyte_entry osbytes[] = {
    {0x12, "Reset function keys", reset_keys},
    {0xD8, "Read or abandon function key's text", access_length},
};

void console_add_soft_keys(struct console *console)
{
    static const struct command_table table = {"MOS", commands, COUNT_OF(commands)};
    mos_add_commands(console->mos, &table, console);
    mos_add_osbytes(console->mos, osbytes, COUNT_OF(osbytes), console);
}
