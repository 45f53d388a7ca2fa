#include "riscos/modules/shared_unix_library/arguments.h"

#include <string.h>

#include "mos/arguments.h"
#include "riscos/modules/modules.h"
#include "riscos/modules/shared_unix_library/private.h"
#include "riscos/private.h"

void shared_unix_library_note_arguments(struct riscos *riscos, struct typed_arguments typed)
{
    struct module_instance *instance;
    if (typed.count > 0 && !module_use(riscos, &shared_unix_library_module, &instance))
        ((struct processes *)instance->state)->typed = typed;
}

const struct os_error *escape_typed_arguments(struct module_instance *instance)
{
    const struct processes *processes = instance->state;
    struct kernel *kernel = instance->riscos->kernel;
    struct text command;
    const struct os_error *error = read_text(kernel, COMMAND_STRING, END_AT_NUL, &command);
    if (error)
        return error;
    const char *tail = skip_spaces(command.chars + word_length(command.chars));
    if (processes->typed.count == 0 || strcmp(tail, processes->typed.tail) != 0)
        return NULL;
    instance->riscos->filter.typed = &processes->typed;
    struct buffer escaped = {0};
    if (guess_unixlib_arguments(&kernel->mos->guesses, &processes->typed, &escaped)) {
        command.length = (size_t)(tail - command.chars);
        text_add(&command, (const char *)escaped.data);
        error = command.overflowed ? &error_buffer_overflow
                                   : write_text(kernel, COMMAND_STRING, COMMAND_STRING_SIZE, &command);
    }
    buffer_free(&escaped);
    return error;
}
