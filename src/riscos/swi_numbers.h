/* The numbers of the SWIs that host code calls with riscos_swi(). */
#pragma once

enum {
    OS_WRITE_C = 0x00,
    OS_READ_C = 0x04,
    OS_CLI = 0x05,
    OS_BYTE = 0x06,
    OS_WORD = 0x07,
    OS_FILE = 0x08,
    OS_ARGS = 0x09,
    OS_BGET = 0x0A,
    OS_BPUT = 0x0B,
    OS_GBPB = 0x0C,
    OS_FIND = 0x0D,
    OS_READ_LINE = 0x0E,
    OS_GET_ENV = 0x10,
    OS_EXIT = 0x11,
    OS_MODULE = 0x1E,
    OS_READ_VAR_VAL = 0x23,
    OS_SET_VAR_VAL = 0x24,
    OS_FSCONTROL = 0x29,
    OS_SERVICE_CALL = 0x30,
    OS_UPCALL = 0x33,
    OS_SWI_NUMBER_TO_STRING = 0x38,
    DDEUTILS_GET_CL_SIZE = 0x42583,
    DDEUTILS_GET_CL = 0x42584,
    FPEMULATOR_VERSION = 0x40480,
};
