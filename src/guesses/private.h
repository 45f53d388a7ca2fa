/* The list of guesses. */
#pragma once

#include "guesses/guesses.h"

enum guess {
    GUESS_EARLY_UNIXLIB,
    GUESS_UNIXLIB,
    GUESS_UNIXLIB_ARGUMENTS,
    GUESS_HOST_PATH,
    GUESS_LINKER_EXIT,
    GUESS_ANSILIB,
    GUESS_KEYBOARD_LIBRARY,
    GUESS_LISTED_NAME,
    GUESS_SPACED_NAME,
    GUESS_SDK_NAME,
    GUESS_ROM_MESSAGES,
    GUESS_NEEDS_IOC,
    GUESS_SHORT_IMAGE,
    GUESS_MODULA_EXIT,
    GUESS_ENDLESS_TRAP,
    GUESS_LARGER_SCREEN,
    GUESS_CHECKS_SCREEN_SIZE,
    GUESS_POLLED_KEYBOARD,
    GUESS_EMPTY_PROMPT,
    GUESS_GAME_KEYS,
    GUESS_IDLE_LOOP,
    GUESS_DOS_POLLING,
    GUESS_DOS_WAITING,
    GUESS_BINARY_STREAM,
    GUESS_DOS_3,
    GUESS_TUBE_POLLING,
    GUESS_COUNT,
};

/* Returns `verdict`, and traces the guess if that is true for the first time. */
bool guess_fires(struct guesses *guesses, enum guess guess, bool verdict);
