/* The fonts that come with the user's Font Manager: those of ROMFonts, and !Fonts directories. */
#include "riscos/manager/user_modules.h"

#include <stdio.h>

#include "fs/host/host.h"
#include "mos/files/files.h"
#include "riscos/manager/manager.h"

enum { MOST_FONT_DIRECTORIES = 4 };

/* Mounts it read-only, and gives the mount's name. */
static bool mount_fonts(struct mos *mos, const struct found_rom *found, unsigned number,
                        char name[FS_NAME_SIZE])
{
    const struct host_settings settings = {.convention = HOST_SUFFIX,
                                           .latest_stamp = files_latest_stamp(mos)};
    struct volume *volume;
    snprintf(name, FS_NAME_SIZE, "Fonts%u", number);
    rom_path_trace_use(mos->rom_path, found);
    return !host_volume_open(found->path, &settings, &mos->errors, &volume) &&
           files_supply_mount(mos, name, volume);
}

static const struct os_error *install_directories(struct riscos *riscos)
{
    struct mos *mos = riscos->mos;
    const struct found_rom *found = NULL;
    for (unsigned number = 1; number <= MOST_FONT_DIRECTORIES; number++) {
        char name[FS_NAME_SIZE], command[2 * FS_NAME_SIZE];
        found = rom_path_next(mos->rom_path, FOUND_FONTS, found);
        if (!found)
            break;
        if (!mount_fonts(mos, found, number, name))
            continue;
        snprintf(command, sizeof command, "FontInstall %s:$.", name);
        const struct os_error *error = mos_oscli(mos, command);
        if (error == &os_diverted)
            return error;
        if (error)
            trace_line(&mos->trace, TRACE_FILES, "BRAZIL_PATH: %s is passed over: %s", found->path,
                       error->text);
    }
    return NULL;
}

/* Unless FontMax has been configured, it gets RISC OS 3.7's settings. Else only tiny text is anti-aliased. */
static const struct os_error *set_limits(struct riscos *riscos)
{
    enum { FONT_SET_FONT_MAX = 0x4009B, FONT_READ_FONT_MAX = 0x4009C };
    enum { CACHE_SIZE = 256 * 1024, THIRTY_SIX_POINT = 36 * 16 * 90 };
    struct swi_registers limits = {0};
    const struct os_error *error = riscos_swi(riscos, FONT_READ_FONT_MAX, &limits);
    if (!error && limits.r[0] == 0) {
        limits.r[0] = CACHE_SIZE;
        limits.r[2] = limits.r[3] = THIRTY_SIX_POINT;
        error = riscos_swi(riscos, FONT_SET_FONT_MAX, &limits);
    }
    return error == &os_diverted ? error : NULL;
}

const struct os_error *user_fonts_supply(struct riscos *riscos)
{
    const struct os_error *error = set_limits(riscos);
    if (!error && !module_titled(riscos, "ROMFonts"))
        error = user_module_supply(riscos, "ROMFonts", 0);
    rom_path_forget_missing(riscos->mos->rom_path);
    if (error)
        return error;
    return install_directories(riscos);
}

const struct os_error *user_fonts_supply_manager(struct riscos *riscos)
{
    enum { FONT_CHUNK = 0x40080 };
    return module_of_swi(riscos, FONT_CHUNK) ? NULL : user_module_supply_swi(riscos, FONT_CHUNK);
}
