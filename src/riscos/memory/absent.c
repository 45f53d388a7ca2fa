#include "riscos/memory/absent.h"

#include "riscos/riscos.h"

const char *absent_memory_at(uint32_t address)
{
    if (address >= RISCOS_SVC_STACK && address < RISCOS_RMA)
        return "the private workspace of Acorn's kernel";
    if (address >= RISCOS_ROM && address < ARM_ADDRESS_SPACE)
        return "the inside of Acorn's ROM";
    return NULL;
}

bool is_from_null_pointer(uint32_t address)
{
    enum { BRANCH_ALWAYS = 0xEA };
    return address >> 24 == BRANCH_ALWAYS;
}
