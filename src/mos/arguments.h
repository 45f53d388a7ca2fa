/* Reading the tail of a * command. Each function moves `*text` past what it read and the spaces after it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

const char *skip_spaces(const char *text);

/* Passes over that character if it is next. */
bool parse_character(const char **text, char character);

/* These leave `*text` alone and return false if there is no number, or it needs more than 32 bits. */
bool parse_hex(const char **text, uint32_t *value);    /* & is optional */
bool parse_number(const char **text, uint32_t *value); /* decimal, or hex after & */

/* A word, or a string in quotes, taken as it is: for file names. Empty at the end of the line. */
const struct os_error *parse_word(const char **text, char *word, size_t size);

/* For a name given to OSFILE or OSFIND, often part of a command line: ends it at an unquoted space. */
void end_file_name(char *name);

/* GSREAD: a string in quotes or the rest of the line, with | escapes. The result may hold NUL. */
const struct os_error *parse_escaped(const char **text, uint8_t *bytes, size_t size, size_t *length);

extern const struct os_error error_bad_string;
