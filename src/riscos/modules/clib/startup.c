/* From the stubs' first call to main(). */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "riscos/modules/clib/allocation.h"
#include "riscos/modules/clib/exit.h"
#include "riscos/modules/clib/files.h"
#include "riscos/modules/clib/floating.h"
#include "riscos/modules/clib/handlers.h"
#include "riscos/modules/clib/heap.h"
#include "riscos/modules/clib/locale.h"
#include "riscos/modules/clib/os.h"
#include "riscos/modules/clib/stack.h"

enum {
    INIT_BLOCK_LANGUAGES = 4,
    INIT_BLOCK_LANGUAGES_END = 8,
    WORKSPACE_STATICS = 4, /* in a module's workspace, after its size */
    WORKSPACE_CLIENT_OFFSET = 8,
    LONGEST_COMMAND = 1 << 20,
    HUGE_VAL_HIGH = 0x7FEFFFFF,
};

static void note_languages(struct clib_call *call, uint32_t init_block)
{
    struct kernel_statics *statics = kernel_statics(call);
    put(&statics->languages, load_word(call, init_block + INIT_BLOCK_LANGUAGES));
    put(&statics->languages_end, load_word(call, init_block + INIT_BLOCK_LANGUAGES_END));
}

/* DDEUtils holds the rest of a command that was too long for RISC OS. */
static uint32_t copy_command(struct clib_call *call)
{
    struct swi_registers environment = {0}, extra = {0};
    clib_try_swi(call, OS_GET_ENV, &environment);
    struct text command = string_at(call, environment.r[0]);
    uint32_t rest =
        clib_try_swi(call, DDEUTILS_GET_CL_SIZE, &extra) ? 0 : MIN_OF(extra.r[0], LONGEST_COMMAND);
    uint32_t copy = clib_allocate(call, command.length + rest + 2), end = copy + command.length;
    if (!copy) {
        clib_fail(call, &clib_no_memory);
        return 0;
    }
    store_bytes(call, copy, command.chars, command.length);
    store_string(call, end, rest ? " " : "");
    if (rest) {
        store_byte(call, end + 1 + rest, '\0');
        clib_try_swi(call, DDEUTILS_GET_CL, &(struct swi_registers){{end + 1}});
    }
    return copy;
}

static void run_languages(struct clib_call *call)
{
    static const struct os_error no_main = {ERROR_NO_MAIN_PROGRAM, "No main program"};
    struct languages languages = clib_languages(call);
    uint32_t program = 0;
    for (unsigned i = 0; i < languages.count; i++) {
        uint32_t procedure = clib_language_field(call, languages.descriptions[i], LANGUAGE_INITIALISE);
        uint32_t result = procedure ? clib_call_guest(call, procedure, 0, 0) : 0;
        program = result ? result : program;
    }
    if (program) {
        clib_enter(call, program, ROUTINE_LANGUAGE_RETURNED);
    } else {
        clib_abandon_program(call);
        clib_fail(call, &no_main);
    }
}

/* The workspace holds the root stack chunk, the stack for extending the stack, and the heap. */
static void start_program(struct clib_call *call, uint32_t init_block, uint32_t root, uint32_t top,
                          uint32_t limit)
{
    struct stack_chunk *chunk = chunk_at(call, root);
    *chunk = (struct stack_chunk){.statics = chunk->statics, .client_offset = chunk->client_offset};
    put(&chunk->mark, STACK_CHUNK_MARK);
    put(&chunk->size, top - root);
    *stack_limit(call) = root + STACK_LIMIT_OFFSET;
    *stack_pointer(call) = top;
    *frame_pointer(call) = 0;

    struct kernel_statics *statics = kernel_statics(call);
    note_languages(call, init_block);
    put(&statics->root_chunk, root);
    put(&statics->extension_stack, top);
    put(&statics->heap, clib_heap_create(call, top + EXTENSION_STACK_SIZE, limit));
    statics->return_code = statics->stack_reserve = statics->extend_slot = (guest_word){0};
    statics->is_exiting = statics->in_trap = statics->escape_waiting = statics->event_waiting = false;
    if (!get(statics->heap))
        clib_fail(call, &clib_no_memory);
    put(&statics->command, copy_command(call));
    clib_reserve_stack(call);
    clib_write_fpsr(call, FPSR_DEFAULT_TRAPS);
    if (call->error)
        return;
    if (statics->library_ready)
        library_statics(call)->exit_floor = library_statics(call)->exit_count;
    clib_install_handlers(call);
    statics->is_running = true;
    run_languages(call);
}

/* In: R0 init block, R1 and R2 root stack chunk, R4 end of workspace. */
static uint32_t kernel_init(struct clib_call *call)
{
    start_program(call, arg(call, 0), arg(call, 1), arg(call, 2), call->cpu->r[4]);
    return 0;
}

/* In: R0 init block, R6 size of the root stack, R8 the module's private word. */
static uint32_t enter_module(struct clib_call *call)
{
    uint32_t workspace = load_word(call, call->cpu->r[8]);
    uint32_t size = MAX_OF(call->cpu->r[6] & ~3u, STACK_CHUNK_SMALLEST);
    uint32_t limit = call->kernel->handlers[HANDLER_MEMORY_LIMIT].address;
    if (limit < RISCOS_APPLICATION || size > limit - RISCOS_APPLICATION)
        clib_fail(call, &clib_no_memory);
    struct stack_chunk *root = chunk_at(call, RISCOS_APPLICATION);
    put(&root->statics, load_word(call, workspace + WORKSPACE_STATICS));
    put(&root->client_offset, load_word(call, workspace + WORKSPACE_CLIENT_OFFSET));
    start_program(call, arg(call, 0), RISCOS_APPLICATION, RISCOS_APPLICATION + size, limit);
    return 0;
}

/* In: R0 init block, R1 base of the supervisor stack. The return address is on the stack. */
static uint32_t module_init(struct clib_call *call)
{
    *stack_limit(call) = arg(call, 1) + STACK_LIMIT_OFFSET;
    *frame_pointer(call) = 0;
    note_languages(call, arg(call, 0));
    uint32_t link = load_word(call, *stack_pointer(call));
    *stack_pointer(call) += 4;
    clib_return_to(call, link);
    set_flags(call, call->cpu->psr & ~ARM_V);
    return 0;
}

static uint32_t command_string(struct clib_call *call)
{
    const struct kernel_statics *statics = kernel_statics(call);
    return statics->is_running ? get(statics->command) : call->kernel->layout.command;
}

/* A module comes here twice: when it is initialised, and again if it is run. */
static uint32_t initialise_library(struct clib_call *call)
{
    struct library_statics *statics = library_statics(call);
    memset(statics->signal_handlers, 0, sizeof statics->signal_handlers);
    put(&statics->start_time, clib_centiseconds(call));
    put(&statics->huge_val[0], HUGE_VAL_HIGH);
    put(&statics->huge_val[1], UINT32_MAX);
    clib_fill_ctype(call);
    clib_open_standard_files(call);
    kernel_statics(call)->library_ready = true;
    if (kernel_statics(call)->is_module)
        clib_run_constructors(call);
    return 0;
}

static uint32_t library_version(struct clib_call *call)
{
    struct library_statics *statics = library_statics(call);
    snprintf(statics->version, sizeof statics->version, "Shared C Library vsn %d.%02d\n", CLIB_VERSION / 100,
             CLIB_VERSION % 100);
    return LIBRARY_STATIC(call, version);
}

/* Returns false, having said why, if the word is wrong or its file cannot be opened. */
static bool obey_word(struct clib_call *call, enum word_kind kind, const struct redirection *redirection,
                      uint32_t text, const char *line)
{
    if (kind == WORD_UNCLOSED_QUOTE)
        clib_report(call, "missing double quotes\n");
    else if (kind == WORD_BAD_REDIRECTION)
        clib_report(call, "unsupported or illegal I/O redirection '%s'\n", line);
    else if (kind == WORD_REDIRECTION && !clib_redirect(call, redirection, text))
        clib_report(call, "can't open '%s' for I/O redirection: %s\n", string_at(call, text).chars,
                    clib_last_error_text(call));
    else
        return true;
    return false;
}

/* Fills argv, with the arguments themselves at `text`, and returns argc; or -1. */
static int32_t parse_arguments(struct clib_call *call, const char *line, char *word, uint32_t argv,
                               uint32_t text)
{
    int32_t count = 0;
    struct redirection redirection;
    for (enum word_kind kind; (kind = clib_next_word(&line, word, &redirection)) != WORD_END;) {
        if (!obey_word(call, kind, &redirection, store_string(call, text, word), line))
            return -1;
        if (kind == WORD_ARGUMENT) {
            store_word(call, argv + 4 * count++, text);
            text += strlen(word) + 1;
        }
    }
    store_word(call, argv + 4 * count, 0);
    return count;
}

/* In: R0 command line, R1 main. */
static uint32_t call_main(struct clib_call *call)
{
    struct text command = string_arg(call, 0);
    uint32_t vector_size = 4 * (command.length / 2 + 2), main = arg(call, 1);
    uint32_t argv = clib_allocate(call, vector_size + command.length + 1);
    char *line = argv ? calloc(2, command.length + 1) : NULL; /* and then room for one word */
    if (!line) {
        clib_fail(call, &clib_no_memory);
        return 0;
    }
    memcpy(line, command.chars, command.length);
    int32_t argc = parse_arguments(call, line, line + command.length + 1, argv, argv + vector_size);
    free(line);
    if (argc < 0)
        clib_exit(call, GUEST_EXIT_FAILURE);
    clib_run_constructors(call);
    if (call->error)
        return 0;
    call->cpu->r[0] = argc;
    call->cpu->r[1] = argv;
    clib_enter(call, main, ROUTINE_MAIN_RETURNED);
    return 0;
}

static const struct clib_entry entries[] = {
    {KERNEL_ENTRY(0), "_kernel_init", kernel_init, "xxx>"},
    {KERNEL_ENTRY(7), "_kernel_command_string", command_string, ">s"},
    {KERNEL_ENTRY(38), "_kernel_moduleinit", module_init, "xx>"},
    {KERNEL_ENTRY(42), "_kernel_entermodule", enter_module, "x>"},
    {LIBRARY_ENTRY(18), "_main", call_main, "sx>"},
    {LIBRARY_ENTRY(20), "_clib_initialise", initialise_library, ">"},
    {LIBRARY_ENTRY(180), "_clib_version", library_version, ">s"},
};
CLIB_ENTRIES(clib_startup_entries, entries);
