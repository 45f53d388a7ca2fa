#include "guesses/filing_systems.h"

#include <stdio.h>
#include <strings.h>

#include "base/bytes.h"
#include "guesses/private.h"

bool guess_rom_messages(struct guesses *guesses, const char *name)
{
    static const char *const directories[] = {
        "BASIC",      "CDFS",   "CDFSDriver.CDFSDriver",
        "DeviceFS",   "DMA",    "DOSFS",
        "FileCore",   "FSLock", "Joystick",
        "Parallel",   "PipeFS", "RAMFS",
        "ResourceFS", "Serial", "SystemDevs",
    };
    bool is_roms = false;
    for (size_t i = 0; i < COUNT_OF(directories); i++) {
        for (int has_root = 0; has_root <= 1; has_root++) {
            char known[sizeof "Resources:$.Resources.CDFSDriver.CDFSDriver.Messages"];
            snprintf(known, sizeof known, "Resources:%sResources.%s.Messages", has_root ? "$." : "",
                     directories[i]);
            is_roms |= strcasecmp(name, known) == 0;
        }
    }
    return guess_fires(guesses, GUESS_ROM_MESSAGES, is_roms);
}

bool guess_needs_ioc(struct guesses *guesses, const char *title)
{
    return guess_fires(guesses, GUESS_NEEDS_IOC, strcasecmp(title, "FileCore") == 0);
}
