/*
 * What the library keeps in guest memory. It keeps everything there, so that a client needs no host state
 * and can be copied, nested, instanced or abandoned. Programs know the offsets that are asserted below.
 */
#pragma once

#include "base/bytes.h"
#include "base/error.h"

typedef struct {
    uint8_t bytes[4];
} guest_word;

static inline uint32_t get(guest_word word)
{
    return load_le32(word.bytes);
}

static inline void put(guest_word *word, uint32_t value)
{
    store_le32(word->bytes, value);
}

static inline void add(guest_word *word, uint32_t change)
{
    put(word, get(*word) + change);
}

/* FILE. The getc and putc macros count down `readable` and `writable`, which are signed. */
struct guest_file {
    guest_word next, readable, writable, flags;
    guest_word buffer, handle;
    guest_word position; /* in the file, of the start of the buffer */
    guest_word buffer_size;
    guest_word temporary; /* the number in tmpfile()'s name, or 0 */
    guest_word leader;    /* the FILE that takes this one's output, after 2>&1 */
};

struct stack_chunk {
    guest_word mark, next, previous, size, deallocate;
    guest_word statics;       /* "the library's static data offset": our statics are linked at 0 */
    guest_word client_offset; /* compiled module code adds this to the address of its own statics */
    guest_word reserved;
    guest_word link; /* where the function that moved into this chunk really returns to */
};

enum { STACK_LIMIT_OFFSET = 560, STACK_CHUNK_SMALLEST = 4096, EXTENSION_STACK_SIZE = 159 * 4 };
#define STACK_CHUNK_MARK 0xF60690FFu

struct guest_error {
    guest_word number;
    char text[ERROR_TEXT_SIZE];
};

struct saved_handler {
    guest_word address, workspace, buffer;
};

enum {
    KERNEL_STATICS_SIZE = 0x31C,
    LIBRARY_STATICS_SIZE = 0xB48,
    CLIENT_HANDLERS = 10,
    EVENT_REGISTERS = 10,
    OPEN_FILES = 16,
    SIGNAL_COUNT = 11,
    EXIT_FUNCTIONS = 64,
    QUICK_EXIT_FUNCTIONS = 32,
    RANDOM_WORDS = 54,
    LOCALE_CATEGORIES = 5,
    TM_WORDS = 9,
    WIDE_SIZE = 4, /* a wchar_t */
    LCONV_SIZE = 48,
};

struct kernel_statics {
    guest_word error_pc; /* this and the next are the error handler's buffer */
    struct guest_error error;
    guest_word languages, languages_end;
    guest_word root_chunk;
    uint8_t written_by_stubs[8];
    guest_word trap_registers[16];
    guest_word callback_registers[16];
    struct saved_handler old_handlers[CLIENT_HANDLERS];
    guest_word event_registers[EVENT_REGISTERS];

    guest_word command, return_code;
    guest_word heap; /* 0 in a module that is not running as the application */
    guest_word extension_stack, stack_reserve;
    guest_word allocate, deallocate, extend_slot; /* procedures that the client registered, or 0 */
    guest_word trap_depth;                        /* kernel_depth() when the trap was taken */
    uint8_t is_module, is_running, is_exiting;
    uint8_t error_waiting, escape_waiting, escape_seen, event_waiting;
    uint8_t in_trap, library_ready, is_c99, padding[2];
    char scratch[112]; /* for the arguments of SWIs */

    guest_word disable_stack_extension;
    guest_word unused_word;
    guest_word later_disable_stack_extension; /* where the stubs of 6.20 have it */
    uint8_t unused[56];
};

struct library_statics {
    guest_word error_number;
    struct guest_file files[OPEN_FILES];
    guest_word interrupts_off, saved_interrupt;
    uint8_t before_ctype[4]; /* the last is the class of EOF */
    uint8_t ctype[256];
    guest_word huge_val[2];

    guest_word signal_handlers[SIGNAL_COUNT];
    guest_word exit_functions[EXIT_FUNCTIONS];
    guest_word exit_count;
    guest_word exit_floor; /* those below belong to the module, not to its run as an application */
    guest_word quick_exit_functions[QUICK_EXIT_FUNCTIONS];
    guest_word quick_exit_count;
    guest_word is_constructed; /* the static constructors have been called, and not yet the destructors */
    guest_word random[RANDOM_WORDS];
    guest_word random_index; /* from 1, of the word that is next; 0 before the first seed */
    guest_word more_files;   /* a list of the FILEs after the first OPEN_FILES */
    guest_word token_rest, temporary_count, start_time;
    guest_word variable, variable_size;        /* getenv's buffer */
    guest_word territories[LOCALE_CATEGORIES]; /* 0 for the "C" locale */
    guest_word upper_case, lower_case;         /* the territory's tables, or 0 */
    guest_word time[TM_WORDS];
    uint8_t conventions[LCONV_SIZE];
    char convention_strings[4];
    char date[80], temporary_name[80], locale[64], version[64], message[ERROR_TEXT_SIZE];
};

_Static_assert(sizeof(struct kernel_statics) == KERNEL_STATICS_SIZE, "the stubs reserve this much");
_Static_assert(offsetof(struct kernel_statics, written_by_stubs) == 0x110, "they set the byte at &115");
_Static_assert(offsetof(struct kernel_statics, disable_stack_extension) == 0x2D8, "the stubs export it");
_Static_assert(offsetof(struct kernel_statics, later_disable_stack_extension) == 0x2E0, "they export it");
_Static_assert(sizeof(struct library_statics) <= LIBRARY_STATICS_SIZE, "the stubs reserve this much");
_Static_assert(offsetof(struct library_statics, files[1]) == 0x2C, "stdout");
_Static_assert(offsetof(struct library_statics, ctype) == 0x290, "__ctype");
_Static_assert(offsetof(struct library_statics, huge_val) == 0x390, "HUGE_VAL");

/* What a language's run-time system tells the kernel. It may stop after `finalise`. */
enum language_field {
    LANGUAGE_SIZE,
    LANGUAGE_CODE_START,
    LANGUAGE_CODE_END,
    LANGUAGE_NAME,
    LANGUAGE_INITIALISE,
    LANGUAGE_FINALISE,
    LANGUAGE_TRAP,
    LANGUAGE_UNCAUGHT_TRAP,
    LANGUAGE_EVENT,
    LANGUAGE_UNHANDLED_EVENT,
    LANGUAGE_FAST_EVENT,
    LANGUAGE_UNWIND,
    LANGUAGE_PROCEDURE_NAME,
    /* The stubs of 6.20 go on with the bounds of four areas. The last two hold the addresses of functions. */
    LANGUAGE_CONSTRUCTORS = LANGUAGE_PROCEDURE_NAME + 5,
    LANGUAGE_CONSTRUCTORS_END,
    LANGUAGE_DESTRUCTORS,
    LANGUAGE_DESTRUCTORS_END,
};
