#include "mos/files/devices.h"

#include <strings.h>

#include "mos/files/private.h"

static bool is_replaced(struct files *files, const char *name)
{
    char special[FS_NAME_SIZE];
    return files_parse_provided_system(files, &name, special);
}

const struct device *device_named(const struct mos *mos, const char *name)
{
    const struct files_behaviour *behaviour = mos->files->behaviour;
    for (size_t i = 0; i < behaviour->device_count; i++) {
        if (strcasecmp(name, behaviour->devices[i].name) == 0 && !is_replaced(mos->files, name))
            return &behaviour->devices[i];
    }
    return NULL;
}

static uint32_t busy_bit(const struct mos *mos, const struct device *device)
{
    return 1U << (device - mos->files->behaviour->devices);
}

/* The console can be redirected or spooled to a device, which would then call itself. */
static const struct os_error *enter(struct mos *mos, const struct device *device)
{
    if (mos->files->busy_devices & busy_bit(mos, device))
        return mos_error(mos, FS_ERROR_OPEN, "The console cannot be redirected to itself (%s)", device->name);
    mos->files->busy_devices |= busy_bit(mos, device);
    return NULL;
}

static void leave(struct mos *mos, const struct device *device)
{
    mos->files->busy_devices &= ~busy_bit(mos, device);
}

const struct os_error *device_read(struct mos *mos, const struct device *device, uint8_t *bytes, size_t size,
                                   size_t *count)
{
    *count = 0;
    if (!device->read || size == 0)
        return NULL;
    const struct os_error *error = enter(mos, device);
    if (error)
        return error;
    error = device->read(mos, bytes, size, count);
    leave(mos, device);
    return error;
}

const struct os_error *device_write(struct mos *mos, const struct device *device, const uint8_t *bytes,
                                    size_t length)
{
    if (!device->write)
        return NULL;
    const struct os_error *error = enter(mos, device);
    if (error)
        return error;
    error = device->write(mos, bytes, length);
    leave(mos, device);
    return error;
}
