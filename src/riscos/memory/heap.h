/* OS_Heap: a heap that lives wholly in the guest's memory, in RISC OS's layout, and so is never trusted. */
#pragma once

#include "base/guest_memory.h"

/* `heap` is the address of its descriptor. A block's address is that of its data. */
const struct os_error *heap_initialise(const struct guest_memory *memory, uint32_t heap, uint32_t size);
const struct os_error *heap_describe(const struct guest_memory *memory, uint32_t heap, uint32_t *largest,
                                     uint32_t *total);
const struct os_error *heap_claim(const struct guest_memory *memory, uint32_t heap, uint32_t size,
                                  uint32_t *block);
const struct os_error *heap_free(const struct guest_memory *memory, uint32_t heap, uint32_t block);

/* The block may move. One that shrinks to nothing is freed, and its address becomes -1. */
const struct os_error *heap_resize_block(const struct guest_memory *memory, uint32_t heap, uint32_t *block,
                                         int32_t change);

/*
 * A heap that cannot shrink so far shrinks as far as it can, and `*change` says how far that was. It is then
 * positive, as from RISC OS 3.7's kernel: FCFS shrinks its dynamic area by it.
 */
const struct os_error *heap_resize(const struct guest_memory *memory, uint32_t heap, int32_t *change);

/* With its header word. */
const struct os_error *heap_block_size(const struct guest_memory *memory, uint32_t heap, uint32_t block,
                                       uint32_t *size);

/* Moves guest memory as memmove() would. */
const struct os_error *guest_move(const struct guest_memory *memory, uint32_t to, uint32_t from,
                                  uint32_t length);

extern const struct os_error error_heap_full;
