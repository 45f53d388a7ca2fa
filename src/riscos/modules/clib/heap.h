/* The heap of a C application. It lives wholly in guest memory, and is named by its address. */
#pragma once

#include "riscos/modules/clib/call.h"

enum heap_verdict { HEAP_IN_USE, HEAP_FOREIGN, HEAP_ALREADY_FREE, HEAP_OVERWRITTEN };

/* Returns the heap, or 0 if there is no room even for an empty one. */
uint32_t clib_heap_create(struct clib_call *call, uint32_t base, uint32_t limit);

/* These return 0 when there is no room. Finding the heap overwritten ends the program. */
uint32_t clib_heap_allocate(struct clib_call *call, uint32_t heap, uint32_t size);

/* Gives a block above all the others, if it can. */
uint32_t clib_heap_allocate_high(struct clib_call *call, uint32_t heap, uint32_t size);

/* Takes up to `*size` bytes for good. Successive takings adjoin, unless a block has come between. */
uint32_t clib_heap_take(struct clib_call *call, uint32_t heap, uint32_t *size);

/* What a pointer is. The next four calls need one that is in use. */
enum heap_verdict clib_heap_check(struct clib_call *call, uint32_t heap, uint32_t pointer);
void clib_heap_free(struct clib_call *call, uint32_t heap, uint32_t pointer);
uint32_t clib_heap_block_size(struct clib_call *call, uint32_t pointer);

/* Frees the start of a block, up to `start`, which is at least two words in and as aligned as a block is. */
void clib_heap_free_start(struct clib_call *call, uint32_t heap, uint32_t pointer, uint32_t start);

/* Returns false if the block would have to move. */
bool clib_heap_resize(struct clib_call *call, uint32_t heap, uint32_t pointer, uint32_t size);

/* Adds memory that lies at or above the limit. */
bool clib_heap_extend(struct clib_call *call, uint32_t heap, uint32_t address, uint32_t size);

/* Nothing from the top to the limit is in use. */
uint32_t clib_heap_top(struct clib_call *call, uint32_t heap);
uint32_t clib_heap_limit(struct clib_call *call, uint32_t heap);
