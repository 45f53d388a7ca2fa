/* What the file calls leave to the system above them. */
#pragma once

#include "fs/host/host.h"
#include "mos/files/devices.h"

struct files_behaviour {
    enum host_convention convention; /* for new files in host directories */
    /* Sets the addresses of a file that is written through a handle. `info` is any that the file had. */
    void (*address_output)(struct mos *mos, struct fs_info *info, bool opened_for_output);

    uint8_t first_handle;      /* the others count down from it */
    uint8_t open_flags;        /* those of `enum open_mode` that are obeyed */
    bool reads_directories;    /* an open directory gives its ADFS sectors; otherwise it is only a handle */
    uint32_t directory_length; /* of one that has none: programs reckon from it how many names to ask for */
    bool has_two_pounds;       /* &60 is shown as £, as &A3 is, so either finds a name that has the other */
    const struct device *devices;
    size_t device_count; /* at most 32 */

    /* The wording of errors. */
    const struct os_error *(*not_found)(struct mos *mos, const char *name);
    const struct os_error *(*is_a_directory)(struct mos *mos, const char *name);
    const struct os_error *(*already_open)(struct mos *mos, const char *name);
    const char *end_of_file;
};

/* That of the 6502's own filing systems. */
extern const struct files_behaviour mos_file_behaviour;

/* For a system that is chosen once the drives have been looked at. No file may be open. */
void files_set_behaviour(struct mos *mos, const struct files_behaviour *behaviour);
