/* What a file is, for someone who wants to run it: by its contents first, and then by its type or name. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum program_kind {
    PROGRAM_UNMARKED, /* machine code, unless a filing system finds that it is a disc */
    PROGRAM_ARM_CODE,
    PROGRAM_6502_CODE,
    PROGRAM_IO_CODE, /* for the I/O processor, whichever second processor there is */
    PROGRAM_80186_CODE,
    PROGRAM_RISCOS, /* an absolute file, a module, a utility or an Obey file */
    PROGRAM_BASIC,
    PROGRAM_6502_BASIC,
    PROGRAM_TEXT,
    PROGRAM_RISCOS_TEXT, /* of a type that says what RISC OS is to do with it */
    PROGRAM_LANGUAGE_ROM,
    PROGRAM_DOS,
    PROGRAM_MEDIUM, /* a disc, a tape or an archive */
    PROGRAM_DATA,
    PROGRAM_RISCOS_DATA, /* of a type for which a run action could be set */
    PROGRAM_KIND_COUNT,
};

struct file_clues {
    const char *name; /* as the host would spell it, with no directory and no suffix of addresses */
    const uint8_t *bytes;
    size_t length;
    enum { RECORDS_NOTHING, RECORDS_TYPE, RECORDS_ADDRESSES } records;
    unsigned type;
    uint32_t load, exec;
};

struct recognition {
    enum program_kind kind;
    const char *noun;     /* such as "a sprite file" */
    const char *evidence; /* what follows "by", such as "its contents" */
    const char *advice;   /* for data: what to try instead. May be NULL. */
    bool is_by_name;      /* which is the weakest evidence */
    bool holds_sprites;   /* it is data that can be shown */
    unsigned type;        /* the RISC OS type to run it as, if it does not record that itself; or 0 */
};

struct recognition recognise_program(const struct file_clues *file);

/* What the type alone says. */
struct recognition recognise_type(unsigned type);

/* Whether it is text, in any encoding, and not machine code. */
bool recognise_text(const uint8_t *bytes, size_t length);

static inline bool program_is_basic(enum program_kind kind)
{
    return kind == PROGRAM_BASIC || kind == PROGRAM_6502_BASIC;
}

static inline bool program_is_data(enum program_kind kind)
{
    return kind == PROGRAM_DATA || kind == PROGRAM_RISCOS_DATA;
}
