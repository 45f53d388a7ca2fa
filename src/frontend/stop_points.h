/* Break points and watch points, for GDB and the monitor. Nothing is patched into the guest's memory. */
#pragma once

#include <stdbool.h>

#include "base/guest_memory.h"

enum { MOST_STOP_POINTS = 64, LONGEST_COMPARED = 4096 };

/* Numbered as GDB's Z packets number them. */
enum point_kind { POINT_BREAK, POINT_HARDWARE_BREAK, POINT_WRITE, POINT_READ, POINT_ACCESS, POINT_KINDS };

struct stop_point {
    enum point_kind kind;
    uint32_t address, length;
    uint64_t contents; /* a hash of what it watches */
};

struct stop_points {
    struct guest_memory memory;
    struct stop_point list[MOST_STOP_POINTS];
    unsigned count;
};

/* False if there is no room. */
bool stop_points_add(struct stop_points *points, struct stop_point point);
void stop_points_remove(struct stop_points *points, const struct stop_point *in_list);

/* Each gives the point, or NULL. */
const struct stop_point *stop_points_break_at(const struct stop_points *points, uint32_t address);
const struct stop_point *stop_points_touched(const struct stop_points *points, uint32_t address,
                                             uint32_t length, bool read, bool written);

/* Finds a write that no instruction was seen to make, such as host code's, by what it has changed. */
const struct stop_point *stop_points_changed(struct stop_points *points);
