/* HostFS: the commands that select our own filing systems, and those for their discs. */
#include "riscos/modules/modules.h"

#include "base/bytes.h"
#include "riscos/commands/handlers.h"

static const struct command commands[] = {
    {"ADFS", "", "Selects the ADFS discs and archives.", star_adfs},
    {"Compact", "[<drive>]", "Gathers a disc's free space together.", star_compact},
    {"Disc", "", "Selects the DFS discs.", star_disc},
    {"Disk", "", "Does as *Disc.", star_disc},
    {"Dismount", "[<drive>]", "Closes a drive's files, and writes its image.", star_dismount},
    {"Drive", "<drive>", "Sets the current drive.", star_drive},
    {"FADFS", "", "Does as *ADFS.", star_adfs},
    {"Free", "[<drive>]", "Shows the free and used space.", star_free},
    {"HostFS", "", "Selects the host's directories.", star_host_fs},
    {"Mount", "[<drive>]", "Goes to the root of a drive.", star_mount},
    {"Net", "", "Does as *HostFS.", star_host_fs},
    {"Title", "<title>", "Sets the title of the current drive.", star_title},
};

/* Programs ask for it by *RMEnsure. Acorn's can be loaded in its place, so it has none of the commands. */
const struct builtin_module file_core_module = {.title = "FileCore", .version = 298};

const struct builtin_module host_fs_module = {
    .title = "HostFS",
    .version = 100,
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .commands_come_last = true,
};
