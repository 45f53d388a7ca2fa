/* The names of SWIs: the kernel's, the modules', and those of some modules that are not here. */
#include "riscos/private.h"

#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "riscos/manager/manager.h"
#include "riscos/manager/user_modules.h"
#include "riscos/text/numbers.h"

/*
 * The calls that programs most often want and do not get. With their names an error can say what is missing,
 * and BASIC can assemble code for a real machine. They are in order from the first, and "-" is a gap.
 */
static const struct absent_chunk {
    uint32_t first;
    const char *prefix, *names;
} absent_chunks[] = {
    {0x40080, "Font",
     "CacheAddr FindFont LoseFont ReadDefn ReadInfo StringWidth Paint Caret ConverttoOS Converttopoints "
     "SetFont "
     "CurrentFont FutureFont FindCaret CharBBox ReadScaleFactor SetScaleFactor ListFonts SetFontColours "
     "SetPalette ReadThresholds SetThresholds FindCaretJ StringBBox ReadColourTable MakeBitmap UnCacheFile "
     "SetFontMax ReadFontMax ReadFontPrefix SwitchOutputToBuffer ReadFontMetrics DecodeMenu ScanString"},
    {0x400C0, "Wimp",
     "Initialise CreateWindow CreateIcon DeleteWindow DeleteIcon OpenWindow CloseWindow Poll RedrawWindow "
     "UpdateWindow GetRectangle GetWindowState GetWindowInfo SetIconState GetIconState GetPointerInfo "
     "DragBox "
     "ForceRedraw SetCaretPosition GetCaretPosition CreateMenu DecodeMenu WhichIcon SetExtent "
     "SetPointerShape "
     "OpenTemplate CloseTemplate LoadTemplate ProcessKey CloseDown StartTask ReportError GetWindowOutline "
     "PollIdle PlotIcon SetMode SetPalette ReadPalette SetColour SendMessage CreateSubMenu SpriteOp "
     "BaseOfSprites BlockCopy SlotSize ReadPixTrans ClaimFreeMemory CommandWindow TextColour TransferBlock "
     "ReadSysInfo SetFontColours GetMenuState RegisterFilter AddMessages RemoveMessages SetColourMapping "
     "TextOp SetWatchdogState Extend ResizeIcon"},
    {0x40200, "NetPrint",
     "ReadPSNumber SetPSNumber ReadPSName SetPSName ReadPSTimeouts SetPSTimeouts BindPSName ListServers "
     "ConvertStatusToString"},
    {0x40240, "ADFS",
     "DiscOp HDC Drives FreeSpace Retries DescribeDisc VetFormat FlpProcessDCB ControllerType PowerControl "
     "SetIDEController IDEUserOp MiscOp"},
    {0x41200, "Socket",
     "Creat Bind Listen Accept Connect Recv Recvfrom Recvmsg Send Sendto Sendmsg Shutdown Setsockopt "
     "Getsockopt "
     "Getpeername Getsockname Close Select Ioctl Read Write Stat Readv Writev Gettsize"},
    {0x42680, "TaskManager", "TaskNameFromHandle EnumerateTasks Shutdown"},
};

enum { CHUNK_MASK = ~(SWI_CHUNK_SIZE - 1) };

static const struct absent_chunk *absent_chunk_of(uint32_t number)
{
    for (size_t i = 0; i < COUNT_OF(absent_chunks); i++) {
        if (absent_chunks[i].first == (number & CHUNK_MASK))
            return &absent_chunks[i];
    }
    return NULL;
}

static void absent_name(const struct absent_chunk *chunk, unsigned offset, char name[SWI_NAME_SIZE])
{
    const char *at = chunk->names;
    for (; offset > 0 && *at; offset--) {
        at += strcspn(at, " ");
        at += *at == ' ';
    }
    snprintf(name, SWI_NAME_SIZE, "%.*s", (int)strcspn(at, " -"), at);
}

/* The two halves of the name of a SWI in a chunk. The second is empty if it has only a number. */
static bool chunk_name(struct riscos *riscos, uint32_t number, char prefix[SWI_NAME_SIZE],
                       char name[SWI_NAME_SIZE])
{
    const struct module *module = module_of_swi(riscos, number);
    const struct absent_chunk *absent = absent_chunk_of(number);
    *prefix = *name = '\0';
    if (module)
        module_swi_name(module, number, prefix, name);
    if (absent && !*prefix)
        snprintf(prefix, SWI_NAME_SIZE, "%s", absent->prefix);
    if (absent && !*name && (!module || module->builtin))
        absent_name(absent, number % SWI_CHUNK_SIZE, name);
    return *prefix;
}

bool riscos_swi_name(struct riscos *riscos, uint32_t number, char *name, size_t size)
{
    const char *x = number & SWI_X ? "X" : "";
    char prefix[SWI_NAME_SIZE], rest[SWI_NAME_SIZE];
    int character = number & 0xFF;
    number &= ~SWI_X;
    if (number < KERNEL_LOW_SWIS && riscos->kernel->swis[number])
        snprintf(name, size, "%sOS_%s", x, riscos->kernel->swis[number]->name);
    else if (number - character == SWI_WRITE_I && character >= ' ' && character <= '~')
        snprintf(name, size, "%sOS_WriteI+\"%c\"", x, character);
    else if (number - character == SWI_WRITE_I)
        snprintf(name, size, "%sOS_WriteI+%d", x, character);
    else if (!chunk_name(riscos, number, prefix, rest))
        return false;
    else if (*rest)
        snprintf(name, size, "%s%s_%s", x, prefix, rest);
    else
        snprintf(name, size, "%s%s_%u", x, prefix, number % SWI_CHUNK_SIZE);
    return true;
}

static bool find_in_kernel(const struct kernel *kernel, const char *name, uint32_t *number)
{
    for (*number = 0; *number < KERNEL_LOW_SWIS; ++*number) {
        if (kernel->swis[*number] && strcmp(kernel->swis[*number]->name, name) == 0)
            return true;
    }
    return strcmp(name, kernel_write_i.name) == 0;
}

static bool find_in_chunk(struct riscos *riscos, uint32_t first, const char *wanted, uint32_t *number)
{
    char prefix[SWI_NAME_SIZE], name[SWI_NAME_SIZE];
    if (!chunk_name(riscos, first, prefix, name))
        return false;
    size_t length = strlen(prefix);
    if (strncmp(wanted, prefix, length) != 0 || wanted[length] != '_')
        return false;
    wanted += length + 1;
    for (*number = first; *number < first + SWI_CHUNK_SIZE; ++*number) {
        if (chunk_name(riscos, *number, prefix, name) && *name && strcmp(name, wanted) == 0)
            return true;
    }
    uint32_t offset;
    if (read_unsigned(&wanted, 10, &offset) || *wanted || offset >= SWI_CHUNK_SIZE)
        return false;
    *number = first + offset;
    return true;
}

static bool find_plain(struct riscos *riscos, const char *name, uint32_t *number)
{
    if (strncmp(name, "OS_", 3) == 0)
        return find_in_kernel(riscos->kernel, name + 3, number);
    for (const struct module *module = module_first(riscos); module; module = module->next) {
        if (module->swi_chunk && find_in_chunk(riscos, module->swi_chunk, name, number))
            return true;
    }
    for (size_t i = 0; i < COUNT_OF(absent_chunks); i++) {
        if (find_in_chunk(riscos, absent_chunks[i].first, name, number))
            return true;
    }
    return false;
}

bool riscos_swi_number(struct riscos *riscos, const char *name, uint32_t *number)
{
    uint32_t found;
    if (find_plain(riscos, name, &found))
        *number = found;
    else if (*name == 'X' && find_plain(riscos, name + 1, &found))
        *number = found | SWI_X;
    else if (user_module_swi_number(riscos, name, &found))
        *number = found;
    else if (*name == 'X' && user_module_swi_number(riscos, name + 1, &found))
        *number = found | SWI_X;
    else
        return false;
    return true;
}
