/* UtilityModule: the kernel's own * commands. */
#include "riscos/modules/modules.h"

#include "base/bytes.h"
#include "riscos/commands/handlers.h"
#include "riscos/identity.h"

/* An abbreviation means the first row that it fits. */
static const struct command commands[] = {
    {"Echo", "<text>", "Prints the text, with its variables and | escapes translated.", star_echo},
    {"Error", "[<number>] <text>", "Raises an error.", star_error},
    {"Eval", "<expression>", "Prints the value of an expression.", star_eval},
    {"Go", "[<address>] [;<command line>]", "Runs the code at an address, or at &8000.", star_go},
    {"GOS", "", "Gives a * prompt, until *Quit.", star_gos},
    {"Help", "[<keyword>...]", "Explains commands and modules.", star_help},
    {"If", "<expression> Then <command> [Else <command>]", "Chooses a command by a value.", star_if},
    {"Modules", "", "Lists the modules that are alive.", star_modules},
    {"Quit", "", "Leaves the application or the prompt.", star_quit},
    {"RMClear", "", "Kills the modules that were loaded.", star_rm_clear},
    {"RMEnsure", "<title> <version> [<command>]", "Runs the command if the module is missing or older.",
     star_rm_ensure},
    {"RMFaster", "<title>", "Only checks that the module is there: ROM is no slower than RAM.",
     star_rm_faster},
    {"RMKill", "<title>[%<instance>]", "Kills a module.", star_rm_kill},
    {"RMLoad", "<file> [<arguments>]", "Loads a module.", star_rm_load},
    {"RMReInit", "<title> [<arguments>]", "Starts a module afresh, or wakes a dormant one.", star_rm_re_init},
    {"RMRun", "<file> [<arguments>]", "Loads a module and enters it.", star_rm_run},
    {"RMTidy", "", "Does nothing: blocks in the RMA never move.", star_rm_tidy},
    {"ROMModules", "", "Lists the built-in modules, and those of expansion cards.", star_rom_modules},
    {"Set", "<variable> <text>", "Sets a variable to a string.", star_set},
    {"SetEval", "<variable> <expression>", "Sets a variable to a value.", star_set_eval},
    {"SetMacro", "<variable> <text>", "Sets a variable that is translated each time it is read.",
     star_set_macro},
    {"Show", "[<pattern>]", "Lists variables.", star_show},
    {"Unset", "<pattern>", "Deletes variables.", star_unset},

    /* Those that the kernel kept from the BBC Micro, in the order of RISC OS 3.10's table. */
    {"Append", "<file>", "Adds typed lines to a file, until Escape.", star_append},
    {"Build", "<file>", "Makes a file of typed lines, until Escape.", star_build},
    {"Close", "", "Closes every file.", star_close},
    {"Create", "<file> [<length> [<exec> [<load>]]]", "Makes a file of zeros.", star_create},
    {"Delete", "<object>", "Deletes a file or an empty directory.", star_delete},
    {"Dump", "<file> [<offset> [<address>]]", "Shows a file in hex.", star_dump},
    {"Exec", "[<file>]", "Takes input from a file, or stops doing so.", star_exec},
    {"FX", "<r0> [<r1> [<r2>]]", "Calls OS_Byte.", star_fx},
    {"Ignore", "[<code>]", "Sets the character that the printer is spared, or none.", star_ignore},
    {"Key", "<0 to 15> [<text>]", "Sets what a function key types; |M is Return.", star_key},
    {"Load", "<file> [<address>]", "Loads a file into memory.", star_load},
    {"List", "<file>", "Shows a text file with line numbers.", star_list},
    {"Opt", "4,<0 to 3>", "Sets what --boot does with $.!Boot.", star_opt},
    {"Print", "<file>", "Sends a file to the VDU, byte for byte.", star_print},
    {"Remove", "<object>", "Deletes an object if it exists.", star_remove},
    {"Save", "<file> <start> <end>|+<length> [<exec> [<load>]]", "Saves memory.", star_save},
    {"Shadow", "[<0 or 1>]", "Makes later modes use the second screen bank; with 1, only if asked.",
     star_shadow},
    {"Spool", "[<file>]", "Copies all output to a new file, or stops doing so.", star_spool},
    {"SpoolOn", "[<file>]", "Copies all output to the end of a file.", star_spool_on},
    {"TV", "[<shift> [<interlace>]]", "Records the picture's position.", star_tv},
    {"Type", "<file>", "Shows a text file.", star_type},
    {"Time", "", "Shows the date and time.", star_time},

    {"ChangeDynamicArea", "[-FontSize <size>] [-SpriteSize <size>] [-ScreenSize <size>]",
     "Sets the sizes of the system's areas; K or M may follow each.", star_change_dynamic_area},
};

const struct builtin_module utility_module = {
    .title = "UtilityModule",
    .version = RISC_OS_3_7,
    .has_systems_version = true,
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .notes = "Its version is the system's: 3.11 with `--os riscos3.1`.",
};

/* The real one gave older kernels OS_CallASWI and some 32-bit calls. Obey files ask for it by name. */
const struct builtin_module call_a_swi_module = {.title = "CallASWI", .version = 3};
