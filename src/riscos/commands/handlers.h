/* The handlers of the * commands, by file. The modules' tables list them, and each is given its instance. */
#pragma once

#include "riscos/commands/os_calls.h"
#include "riscos/commands/tail.h"
#include "riscos/module.h"

/* contents.c */
command_handler star_dump, star_list, star_print, star_type;

/* directories.c */
command_handler star_back, star_cat, star_dir, star_enum_dir, star_ex, star_file_info, star_info, star_lcat,
    star_lex, star_lib, star_no_dir, star_no_lib, star_no_urd, star_up, star_urd;

/* discs.c */
command_handler star_adfs, star_compact, star_disc, star_dismount, star_drive, star_free, star_host_fs,
    star_mount, star_opt, star_title;

/* help.c */
command_handler star_help;

/* modules.c */
command_handler star_modules, star_rm_clear, star_rm_ensure, star_rm_faster, star_rm_kill, star_rm_load,
    star_rm_re_init, star_rm_run, star_rm_tidy, star_rom_modules;

/* objects.c */
command_handler star_access, star_cdir, star_create, star_delete, star_load, star_remove, star_rename,
    star_save, star_set_type, star_stamp;

/* programs.c */
command_handler star_exit, star_go, star_gos, star_quit, star_run;

/* screen.c */
command_handler star_change_dynamic_area, star_pointer, star_wimp_mode;

/* scripts.c */
command_handler star_do, star_echo, star_error, star_eval, star_if, star_if_there, star_x;

/* streams.c */
command_handler star_append, star_build, star_close, star_exec, star_shut, star_shut_down, star_spool,
    star_spool_on;

/* system.c */
command_handler star_code, star_fx, star_key, star_line, star_motor, star_roms, star_shadow, star_show_key,
    star_ignore, star_time, star_tv;

/* trees.c */
command_handler star_copy, star_count, star_wipe;

/* variables.c */
command_handler star_set, star_set_eval, star_set_macro, star_show, star_unset;
