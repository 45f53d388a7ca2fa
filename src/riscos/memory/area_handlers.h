/* Those who have a say when a dynamic area changes its size. All of these run a guest's code. */
#pragma once

#include "riscos/riscos.h"

struct area_change {
    uint32_t number;
    uint32_t flags, handler, workspace; /* as the area was created */
    uint32_t old_size, new_size;        /* whole pages, and not the same */
};

extern const struct os_error error_memory_not_moved;

/* Fails if the change is refused. A handler may also allow less of a shrinking, by raising `new_size`. */
const struct os_error *area_will_change(struct riscos *riscos, struct area_change *change);
const struct os_error *area_has_changed(struct riscos *riscos, const struct area_change *change);

enum area_service { SERVICE_AREA_CREATED = 0x90, SERVICE_AREA_REMOVED = 0x91 };

const struct os_error *area_announce(struct riscos *riscos, enum area_service service, uint32_t number);

/* Whether Acorn's RAMFS is there, to keep a disc in AREA_RAM_DISC. */
bool area_has_ram_fs(const struct riscos *riscos);
