/* Giving a program that has UnixLib its arguments just as they were typed on the host. */
#pragma once

#include "guesses/c_libraries.h"
#include "riscos/riscos.h"

/* Notes PROGRAM's arguments, which must outlast the run. It has no effect on a loaded SharedUnixLibrary. */
void shared_unix_library_note_arguments(struct riscos *riscos, struct typed_arguments typed);
