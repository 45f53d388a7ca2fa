/* Names that open a stream and not a file, such as null:. The `files_behaviour` lists them. */
#pragma once

#include "mos/files/files.h"

struct device {
    const char *name;
    const char *handle_name; /* what an open one is called, if not `name` */
    bool is_interactive;
    bool can_rewind; /* its pointer counts the bytes read, and can go back while they are few */
    /* Gives what is ready, which is nothing only at the end. NULL if there never is anything. */
    const struct os_error *(*read)(struct mos *mos, uint8_t *bytes, size_t size, size_t *count);
    const struct os_error *(*write)(struct mos *mos, const uint8_t *bytes, size_t length); /* NULL discards */
    const struct os_error *(*close)(struct mos *mos);                                      /* may be NULL */
};

/* NULL if the name is not a device's. */
const struct device *device_named(const struct mos *mos, const char *name);

const struct os_error *device_read(struct mos *mos, const struct device *device, uint8_t *bytes, size_t size,
                                   size_t *count);
const struct os_error *device_write(struct mos *mos, const struct device *device, const uint8_t *bytes,
                                    size_t length);
