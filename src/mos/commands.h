/* OSCLI. Each part declares its * commands in a table and adds it here; *HELP reads the same tables. */
#pragma once

#include "mos/mos.h"

enum { MOS_LONGEST_COMMAND = 4096 }; /* with its terminator */

/* `tail` has no leading spaces. Return error_syntax to have the syntax shown. */
typedef const struct os_error *command_handler(void *context, const char *tail);

struct command {
    const char *name;
    const char *syntax; /* the parameters alone, such as "<file> [<address>]" */
    const char *help;   /* one sentence */
    command_handler *handler;
    /* To a file that the line names: older machines lack the command, and their discs use its name. */
    bool gives_way;
    uint8_t shortest; /* the letters that an abbreviation must have, if there is such a rule */
};

/* A Master looks in the MOS, then in the paged ROMs, and then in the filing system. */
enum command_rank { RANK_MOS, RANK_ROM, RANK_FILING_SYSTEM };

struct command_table {
    const char *topic; /* for *HELP */
    const struct command *commands;
    size_t count;
    bool full_names;                     /* no abbreviations */
    bool help_only;                      /* a prompt runs them itself, and OSCLI does not */
    enum command_rank rank;              /* the user's paged ROMs come after RANK_ROM */
    bool (*is_preferred)(void *context); /* to the other tables of its rank; may be NULL */
};

/*
 * The MOS's own names have a Master's order, whichever tables hold them. For any other abbreviation the
 * tables are searched by rank and then in the order of adding, and their rows in order.
 */
void mos_add_commands(struct mos *mos, const struct command_table *table, void *context);

/* Takes the commands that no table or paged ROM knows: the filing system, which looks for a file to run. */
void mos_set_unknown_command(struct mos *mos, command_handler *handler, void *context);

/* Says whether that handler would find a file, for the commands that give way. */
typedef bool file_test(void *context, const char *line);
void mos_set_file_test(struct mos *mos, file_test *test, void *context);

/* The name of the command that OSCLI would run for the line, were there no ROMs or files; or NULL. */
const char *mos_command_name(const struct mos *mos, const char *line);

/* Is offered a command that no file answers to either, and may fetch something that does. */
typedef const struct os_error *command_finder(void *context, const char *line, bool *claimed);
void mos_set_command_finder(struct mos *mos, command_finder *finder, void *context);

/* A command that is run only if no ROM, module or file answers to its name. */
void mos_set_last_resort(struct mos *mos, const struct command *command, void *context);

const struct os_error *mos_oscli(struct mos *mos, const char *line);

/* For an interpreter in place of the MOS's: what is done with a line, or a topic, that no table has. */
const struct os_error *mos_unknown_command(struct mos *mos, const char *line);
const struct os_error *mos_offer_help(struct mos *mos, const char *topic);

/* Passes over the spaces and stars that may start a command. */
const char *command_start(const char *line);

/* If the line starts with the name or an abbreviation of it, returns the tail; otherwise NULL. */
const char *command_match(const char *line, const char *name);

/* The same for another system. `ends` says whether a name that is spelt in full may have `next` after it. */
const char *command_match_by(bool (*ends)(const char *name, char next), const char *line, const char *name);

/* Whether the line's first word could only name a command, or a file in the current directory. */
bool command_is_plain_word(const char *line);

/* The row that the line names, or NULL. */
const struct command *command_find(const struct command_table *table, const char *line, const char **tail);
const struct os_error *command_run(struct mos *mos, const struct command *command, void *context,
                                   const char *tail);
const struct os_error *command_help(struct mos *mos, const struct command *command);

/* parse_number(), or what another system has in its place. */
typedef bool number_parser(const char **text, uint32_t *value);

/* Reads up to two bytes, apart by a comma or spaces. One that is left out stays as it is. */
bool command_parse_xy(number_parser *parse, const char *tail, uint8_t *x, uint8_t *y);

/* For a command that is an OSBYTE, with X and Y as its parameters. */
const struct os_error *command_osbyte(struct mos *mos, uint8_t number, const char *tail);

/* The tables added so far, in order; NULL after the last. */
const struct command_table *mos_command_table(const struct mos *mos, size_t index);

extern const struct os_error error_bad_command;
extern const struct os_error error_syntax;

/* For mos_create(). */
bool commands_create(struct mos *mos);
void system_commands_add(struct mos *mos);
