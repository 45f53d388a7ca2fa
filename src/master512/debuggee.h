/* The 80186 for the tools. */
#pragma once

#include "master512/private.h"

void master512_start_debuggee(struct master512 *board);

/* Has the processor stepped, or not, as its watchers need. */
void master512_apply_watchers(struct master512 *board);

/* The first program to start is the one that the labels are for. */
void master512_note_program(struct master512 *board, uint16_t segment);

/* Reports the program's state: at the trap whose return address is on the stack, or at a HLT. */
void master512_report_trap(struct master512 *board, uint8_t vector);
void master512_report_halt(struct master512 *board);

/* Starts a line of --trace calls with the label of the INT that has just been taken, if it has one. */
void master512_trace_caller(const struct master512 *board, struct text_line *line);
