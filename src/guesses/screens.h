/* What a program expects of the screen. */
#pragma once

#include "guesses/guesses.h"

enum { ARCHIMEDES_USUAL_SCREEN = 160 * 1024, ARCHIMEDES_LARGEST_SCREEN = 480 * 1024 };

/*
 * The size of screen memory that a program was written for, if without asking where that is it has touched
 * the byte that lies `distance` below its end. An Archimedes was set to 160K, 320K or 480K, which start at
 * &1FD8000, &1FB0000 and &1F88000, and the instructions of a game or a demo said which.
 */
uint32_t guess_screen_size(struct guesses *guesses, uint32_t distance, uint32_t size);

/*
 * The size to give a program that asks for it. Jan Vibe's NET3, FERN4 and GLOBAL do so only to tell the user
 * to configure more and reset; and a program that asks is not counting on an address.
 */
uint32_t guess_checked_screen_size(struct guesses *guesses, uint32_t size);
