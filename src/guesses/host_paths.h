/*
 * Host paths among the arguments of a program that has UnixLib. RISC OS Open's sed, grep and diff hand an
 * argument to the system as it stands, so "main.c" is the file c in the directory main. Its gawk, like GCC's
 * tools, asks for "c.main". Someone at a Unix shell means the host's main.c.
 */
#pragma once

#include "guesses/c_libraries.h"

/*
 * The argument, or the end of an option, from which the program has made that name; or NULL. `*rest` is what
 * it has added, as ".leaf" is added to a directory.
 */
const char *typed_path_of(const struct typed_arguments *typed, const char *name, const char **rest);

struct path_reading {
    bool exists, has_directory;
};

/* Whether to take it as the host would. RISC OS's reading stands unless only the host's can work. */
bool guess_is_host_path(struct guesses *guesses, struct path_reading riscos, struct path_reading host);
