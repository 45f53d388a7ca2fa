/* Reading a command line by RISC OS's rules. Each take_ function moves `*tail` past what it read. */
#pragma once

#include "mos/arguments.h"
#include "mos/commands.h"
#include "riscos/text/text.h"

/* As command_match(), but by RISC OS's rule for where a name ends. */
const char *command_tail(const char *line, const char *name);

/* A name as it was typed, quotes and <variables> included, for a SWI to translate. False if there is none. */
bool take_name(const char **tail, struct text *name);

/* The same, where the tail must hold nothing else. */
bool is_one_name(const char *tail, struct text *name);

/* The same, where the tail may also be empty. */
bool is_optional_name(const char *tail, struct text *name);

/* RISC OS checks how many parameters a command has before the command looks at any. */
size_t count_words(const char *tail);

/* As OS_ReadUnsigned, with a default base of 10 or 16. False, with nothing moved, if there is no number. */
bool take_number(const char **tail, uint32_t *value);
bool take_hex(const char **tail, uint32_t *value);

/* A number of bytes, which K or M may follow. */
bool take_size(const char **tail, uint64_t *size);

/* "<condition> Then <command> [Else <command>]" */
struct conditional {
    struct text condition, then;
    const char *otherwise;
};

const struct os_error *split_conditional(const char *tail, struct conditional *parts);
