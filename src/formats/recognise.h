/* What a file is, judged by its signature. program_kind.h weighs that with the other evidence. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum file_class {
    CLASS_COMPRESSED, /* the bytes of one other file, made smaller */
    CLASS_ARCHIVE,
    CLASS_TAPE,
    CLASS_DISC,
    CLASS_PROGRAM,
    CLASS_OTHER_DATA,
};

/* Only a kind that something reads needs one of its own. */
enum file_format {
    FORMAT_UNREAD,

    FORMAT_GZIP,
    FORMAT_COMPRESS,
    FORMAT_BZIP2,

    FORMAT_ZIP,
    FORMAT_SPARK,
    FORMAT_ARCFS,
    FORMAT_PACKDIR,
    FORMAT_TAR,
    FORMAT_SQUASH,
    FORMAT_CFS,

    FORMAT_UEF,
    FORMAT_CSW,

    FORMAT_HFE,
    FORMAT_MMB,

    FORMAT_ELF,
    FORMAT_SPRITES,
};

struct file_kind {
    const char *noun; /* for messages, such as "a UEF tape" */
    enum file_class class;
    enum file_format format;
    /* A file is of this kind if it passes whichever of these two the kind has. */
    struct signature {
        const char *bytes;
        size_t length, offset;
    } signature;
    bool (*test)(const uint8_t *bytes, size_t length);
    const char *advice; /* for data: what to try instead of running it */
};

/* Give it the whole file. NULL if nothing marks it, as with text, machine code and plain sector images. */
const struct file_kind *recognise_file(const uint8_t *bytes, size_t length);

bool file_has_format(const uint8_t *bytes, size_t length, enum file_format format);
