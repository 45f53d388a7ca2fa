/* FileSwitch: the commands that every filing system shares, and its part in the lives of the modules' own. */
#include "riscos/modules/modules.h"

#include "base/bytes.h"
#include "riscos/commands/handlers.h"
#include "riscos/files/files.h"
#include "riscos/files/module_fs/module_fs.h"

static const struct command commands[] = {
    {"Access", "<pattern> [L][W][R][E][/wr]", "Sets locks and access.", star_access},
    {"Back", "", "Returns to the previous directory.", star_back},
    {"Cat", "[<directory>]", "Lists the names in a directory.", star_cat},
    {"CDir", "<directory>", "Makes a directory, unless it is there.", star_cdir},
    {"Copy", "<from> <to> [[~]A C D F N R S T V]", "Copies files, or with D moves them.", star_copy},
    {"Count", "<pattern> [[~]C R V]", "Adds up the sizes of files.", star_count},
    {"Dir", "[<directory>]", "Sets the current directory.", star_dir},
    {"EnumDir", "<directory> <file> [<pattern>]", "Writes the names in a directory to a file.",
     star_enum_dir},
    {"Ex", "[<directory>]", "Lists a directory, with types, dates and lengths.", star_ex},
    {"FileInfo", "<pattern>", "Does as *Info.", star_file_info},
    {"Info", "<pattern>", "Gives the types, dates and lengths of files.", star_info},
    {"LCat", "[<directory>]", "Lists the names in the library, or in a directory of it.", star_lcat},
    {"LEx", "[<directory>]", "Does as *Ex, in the library.", star_lex},
    {"Lib", "[<directory>]", "Sets the directory that % stands for.", star_lib},
    {"NoDir", "", "Makes $ the current directory.", star_no_dir},
    {"NoLib", "", "Makes $ the library.", star_no_lib},
    {"NoURD", "", "Makes & stand for $.", star_no_urd},
    {"Run", "<file> [<arguments>]", "Runs a file, found on Run$Path, as its type says.", star_run},
    {"Rename", "<object> <name>", "Renames or moves an object.", star_rename},
    {"SetType", "<file> <type>", "Gives a file a type, by name or in hexadecimal.", star_set_type},
    {"Shut", "", "Closes every file.", star_shut},
    {"ShutDown", "", "Closes every file, and tells the filing systems of modules.", star_shut_down},
    {"Stamp", "<file>", "Dates a file now.", star_stamp},
    {"Up", "[<levels>]", "Makes the parent directory current.", star_up},
    {"URD", "[<directory>]", "Sets the directory that & stands for.", star_urd},
    {"Wipe", "<pattern> [[~]C F R V]", "Deletes files.", star_wipe},
};

static const struct os_error *initialise(struct module_instance *instance, const char *arguments)
{
    (void)arguments;
    return module_fs_redeclare(instance->riscos);
}

static const struct os_error *finalise(struct module_instance *instance)
{
    return module_fs_remove_all(instance->riscos);
}

static const struct os_error *service(struct module_instance *instance, uint32_t r[SWI_REGISTERS])
{
    return module_fs_service(instance->riscos, r);
}

const struct builtin_module file_switch_module = {
    .title = "FileSwitch",
    .version = 237,
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .notes =
        "Issues Service_FSRedeclare, Service_CloseFile and UpCall_ModifyingFile. Answers Service_CloseFile "
        "and Service_DiscDismounted.",
    .state_size = sizeof(struct temporary_system),
    .eager = true,
    .initialise = initialise,
    .finalise = finalise,
    .service = service,
};
