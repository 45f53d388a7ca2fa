#include "guesses/programs.h"

#include <string.h>

#include "guesses/private.h"

#define MOV_R14_0 0xE3A0E000

bool guess_image_is_whole(struct guesses *guesses, uint64_t length, uint64_t promised)
{
    enum { MOST_MISSING = 16 };
    return guess_fires(guesses, GUESS_SHORT_IMAGE, promised > length && promised - length <= MOST_MISSING);
}

bool guess_r0_is_return_code(struct guesses *guesses, uint32_t previous_instruction, uint32_t r0)
{
    return guess_fires(guesses, GUESS_MODULA_EXIT, previous_instruction == MOV_R14_0 && r0 <= UINT8_MAX);
}

bool guess_linker_has_failed(struct guesses *guesses, const uint8_t following[BYTES_AFTER_EXIT])
{
    static const char error_block[] = "ABEX\0\0\0\0Dynamic Linker error";
    return guess_fires(guesses, GUESS_LINKER_EXIT, memcmp(following, error_block, sizeof error_block) == 0);
}

bool guess_trap_is_endless(struct guesses *guesses, struct trap_history *history, uint32_t address,
                           bool is_transfer)
{
    enum { MOST_BAD_INSTRUCTIONS = 16, MOST_BAD_TRANSFERS = 100000 };
    history->repeats = address == history->address ? history->repeats + 1 : 0;
    history->address = address;
    return guess_fires(guesses, GUESS_ENDLESS_TRAP,
                       history->repeats >= (is_transfer ? MOST_BAD_TRANSFERS : MOST_BAD_INSTRUCTIONS));
}
