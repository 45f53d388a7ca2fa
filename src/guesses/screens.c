#include "guesses/screens.h"

#include "guesses/private.h"

uint32_t guess_screen_size(struct guesses *guesses, uint32_t distance, uint32_t size)
{
    if (!guess_fires(guesses, GUESS_LARGER_SCREEN, distance > size))
        return size;
    return (distance + ARCHIMEDES_USUAL_SCREEN - 1) / ARCHIMEDES_USUAL_SCREEN * ARCHIMEDES_USUAL_SCREEN;
}

uint32_t guess_checked_screen_size(struct guesses *guesses, uint32_t size)
{
    return guess_fires(guesses, GUESS_CHECKS_SCREEN_SIZE, size < ARCHIMEDES_LARGEST_SCREEN)
               ? ARCHIMEDES_LARGEST_SCREEN
               : size;
}
