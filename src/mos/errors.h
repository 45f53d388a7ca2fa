/* The MOS's error numbers, which every second processor and RISC OS kept. Those of files are in fs/fs.h. */
#pragma once

enum mos_error_number {
    ERROR_ESCAPE = 0x11,
    ERROR_SYNTAX = 0xDC,
    ERROR_VERSION = 0xF7, /* OSBYTE 0 reports the version as an error */
    ERROR_NOT_A_LANGUAGE = 0xF9,
    ERROR_BAD_PROGRAM = 0xF9, /* ours: the nearest that the MOS has, for a file that cannot be entered */
    ERROR_KEY_IN_USE = 0xFA,
    ERROR_BAD_KEY = 0xFB,
    ERROR_BAD_STRING = 0xFD,
    ERROR_BAD_COMMAND = 0xFE,
};
