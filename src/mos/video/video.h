/*
 * The BBC Micro's video hardware: the screen's RAM, the 6845, the video ULA and the Master's shadow latch.
 *
 * The VDU driver draws in its own cells and canvas. A screenful is copied into the RAM only when something
 * looks there, and the RAM is then lent: it is the truth until the driver next needs that screenful.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/guest_memory.h"

struct vdu;

enum { VIDEO_RAM_START = 0x3000, VIDEO_RAM_END = 0x8000 };

/* There are two RAMs at those addresses. The last three of these are each one or the other. */
enum video_ram { MAIN_RAM, SHADOW_RAM, PAGED_RAM, DRAWN_RAM, SHOWN_RAM };

/* The `span` of the I/O processor's memory, with that RAM in it. NULL if the host has no room for it. */
uint8_t *video_span(struct vdu *vdu, enum video_ram ram, uint16_t address, uint32_t *length);

/* Is told the address from which mos->memory is out of date up to VIDEO_RAM_END, each time that it moves. */
struct video_watcher {
    void (*stale_from)(void *context, uint16_t address);
    void *context;
};

void video_watch(struct vdu *vdu, struct video_watcher watcher);

/* Moves the mode that the machine started in to the shadow RAM, so that printing spares a program. */
void video_make_way(struct vdu *vdu);

/* Each is false if the address is none of those chips'. */
bool video_write_chip(struct vdu *vdu, uint16_t address, uint8_t value);
bool video_read_chip(struct vdu *vdu, uint16_t address, uint8_t *value);

/*
 * What a front end should show now, until it next asks. That is the driver, with any stores brought in; or if
 * the chips have been set otherwise than its mode has them, a stand-in that holds what they would display.
 */
struct vdu *video_display(struct vdu *vdu);
