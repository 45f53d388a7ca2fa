/* Files that nothing here runs or opens, but which people will try. */
#include "formats/private.h"

#include <string.h>
#include <strings.h>

#include "base/bytes.h"
#include "base/find.h"
#include "formats/dos_executable.h"
#include "formats/file_types.h"
#include "formats/sprites/area.h"

#define FOR_UNPACKER "unpack it with the host's own tools first"
#define FOR_LINKER "link it to make a program"
#define FOR_PLAYER "it needs a program to play it"
#define FOR_VIEWER "open it with the host's own tools"
#define FOR_CONVERTER "convert it to an HFE or a sector image first"
#define FOR_HOST "brazil runs programs for Acorn's machines"
#define FOR_DRAWINGS "it needs a program to show it, such as Draw"
#define FOR_SPRITES "the brazil command shows it, and converts it with --screenshot"

/* --- By contents */

static bool is_draw_file(const uint8_t *bytes, size_t length)
{
    enum { VERSION = 4, HEADER_SIZE = 40, LATEST = 1000 };
    return length >= HEADER_SIZE && load_le32(bytes + VERSION) < LATEST;
}

static bool is_library(const uint8_t *bytes, size_t length)
{
    enum { FIRST_CHUNK = 12 };
    return length >= FIRST_CHUNK + 4 && memcmp(bytes + FIRST_CHUNK, "LIB_", 4) == 0;
}

static bool is_windows_program(const uint8_t *bytes, size_t length)
{
    return dos_executable_system(bytes, length) == FOR_WINDOWS;
}

static bool is_os2_program(const uint8_t *bytes, size_t length)
{
    return dos_executable_system(bytes, length) == FOR_OS_2;
}

static bool is_386_program(const uint8_t *bytes, size_t length)
{
    return dos_executable_system(bytes, length) == FOR_386;
}

static bool is_bitmap(const uint8_t *bytes, size_t length)
{
    enum { SIZE = 2, HEADER_SIZE = 26 };
    return length >= HEADER_SIZE && load_le32(bytes + SIZE) == length;
}

/* For a signature that is a word, with which a command file could start. */
static bool is_binary(const uint8_t *bytes, size_t length)
{
    return !recognise_text(bytes, length);
}

static bool is_web_page(const uint8_t *bytes, size_t length)
{
    static const char *const starts[] = {"<!DOCTYPE html", "<html"};
    size_t at = 0;
    while (at < length && (bytes[at] == '\n' || bytes[at] == '\r' || bytes[at] == ' '))
        at++;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (length - at >= strlen(starts[i]) &&
            strncasecmp((const char *)bytes + at, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

/* BASIC and command files may have such a line too, to have the host run brazil. */
static bool is_host_script(const uint8_t *bytes, size_t length)
{
    const uint8_t *end = memchr(bytes, '\n', length);
    size_t line = end ? (size_t)(end - bytes) : length;
    return find_text(bytes, line, "/") && !find_text(bytes, line, "brazil") && !find_text(bytes, line, "bas");
}

#define DATA(noun, advice_text, ...)                                                                         \
    {                                                                                                        \
        noun, CLASS_OTHER_DATA, FORMAT_UNREAD, __VA_ARGS__, .advice = advice_text                            \
    }

static const struct file_kind kinds[] = {
    DATA("an ALF library", FOR_LINKER, STARTS("\xC5\xC6\xCB\xC3"), .test = is_library),
    DATA("an AOF object file", FOR_LINKER, STARTS("\xC5\xC6\xCB\xC3")),
    DATA("an ar library", FOR_LINKER, STARTS("!<arch>\n")),
    DATA("a Draw file", FOR_DRAWINGS, STARTS("Draw"), .test = is_draw_file),

    DATA("a PNG picture", FOR_VIEWER, STARTS("\x89PNG")),
    DATA("a JPEG picture", FOR_VIEWER, STARTS("\xFF\xD8\xFF")),
    DATA("a GIF picture", FOR_VIEWER, STARTS("GIF87a")),
    DATA("a GIF picture", FOR_VIEWER, STARTS("GIF89a")),
    DATA("a BMP picture", FOR_VIEWER, STARTS("BM"), .test = is_bitmap),
    DATA("a PDF document", FOR_VIEWER, STARTS("%PDF-")),
    DATA("a PostScript document", FOR_VIEWER, STARTS("%!PS")),
    DATA("a RIFF file, such as a WAV", "if it is of a tape, convert it to UEF or CSW", STARTS("RIFF"),
         .test = is_binary),
    DATA("a web page", "if it was meant to be a download, fetch the raw file", .test = is_web_page),
    DATA("a Git LFS pointer", "fetch the real file with git lfs pull", STARTS("version https://git-lfs")),

    DATA("a 7-Zip archive", FOR_UNPACKER, STARTS("7z\xBC\xAF\x27\x1C")),
    DATA("a RAR archive", FOR_UNPACKER, STARTS("Rar!\x1A\x07")),
    DATA("an xz file", FOR_UNPACKER,
         STARTS("\xFD"
                "7zXZ")),
    DATA("a Zstandard file", FOR_UNPACKER, STARTS("\x28\xB5\x2F\xFD")),
    DATA("an LHA archive", FOR_UNPACKER, AT(2, "-lh"), .test = is_binary),
    DATA("a CD image", FOR_UNPACKER, AT(0x8000, "\1CD001")),

    DATA("an ImageDisk recording", FOR_CONVERTER, STARTS("IMD 1.")),

    DATA("a Windows program", FOR_HOST, STARTS("MZ"), .test = is_windows_program),
    DATA("an OS/2 program", FOR_HOST, STARTS("MZ"), .test = is_os2_program),
    DATA("a program for the 386", "the Master 512 has only an 80186", STARTS("MZ"), .test = is_386_program),
    DATA("a macOS program", FOR_HOST, STARTS("\xCF\xFA\xED\xFE")),
    DATA("a macOS program or a Java class", FOR_HOST, STARTS("\xCA\xFE\xBA\xBE")),
    DATA("a script for the host", FOR_HOST, STARTS("#!"), .test = is_host_script),

    DATA("a ProTracker tune", FOR_PLAYER, AT(1080, "M.K."), .test = is_binary),
    DATA("a Scream Tracker tune", FOR_PLAYER, AT(44, "SCRM"), .test = is_binary),
    DATA("a FastTracker tune", FOR_PLAYER, STARTS("Extended Module: ")),
    DATA("an Archimedes Tracker tune", FOR_PLAYER, STARTS("MUSX"), .test = is_binary),
    DATA("a Digital Symphony tune", FOR_PLAYER, STARTS("\x02\x01\x13\x13\x14\x12\x01\x0B")),
    DATA("a VGM tune", FOR_PLAYER, STARTS("Vgm "), .test = is_binary),
    DATA("a MIDI file", FOR_PLAYER, STARTS("MThd\0")),

    {"a sprite file", CLASS_OTHER_DATA, FORMAT_SPRITES, .test = is_sprite_file, .advice = FOR_SPRITES},
};

const struct file_kind *recognise_data(const uint8_t *bytes, size_t length)
{
    return find_kind(kinds, COUNT_OF(kinds), bytes, length);
}

/* --- By type or name */

static const struct data_label labels[] = {
    {"inf", 0, "an .inf file, which holds another file's addresses", "name that file instead"},
    {"dsc", 0, "a .dsc file, which holds a hard disc's geometry", "name its .dat file instead"},
    {"mod", 0x001, "a tracker tune", FOR_PLAYER},
    {"c", 0, "C source", "compile it first, as with brazil-cc"},
    {"h", 0, "C source", "compile it first, as with brazil-cc"},
    {"s", 0, "assembler source", "assemble it first"},
    {"asm", 0, "assembler source", "assemble it first"},
    {"md", 0, "a Markdown document", FOR_VIEWER},
    {NULL, 0xAFF, "a Draw file", FOR_DRAWINGS},
    {NULL, 0xFAE, "a Toolbox resource file"},
    {NULL, 0xFAF, "a web page", FOR_VIEWER},
    {NULL, 0xFE1, "a makefile", "give it to amu"},
    {NULL, 0xFEA, "a desktop boot file", "brazil has no desktop"},
    {NULL, 0xFEC, "a file of window templates"},
    {NULL, 0xFED, "a palette"},
    {NULL, 0xFF6, "a font"},
    {NULL, 0xFF7, "a BBC font", "*Print defines its characters"},
    {"spr", FILE_TYPE_SPRITE, "a sprite file", FOR_SPRITES},
};

const struct data_label *label_of_type(unsigned type)
{
    for (const struct data_label *label = labels; label < labels + COUNT_OF(labels); label++)
        if (label->type != 0 && label->type == type)
            return label;
    return NULL;
}

const struct data_label *label_of_name(const char *name)
{
    const char *dot = strrchr(name, '.');
    /* On DFS, what comes before a dot is a directory, as in W.C. */
    if (!dot || (dot == name + 1 && (unsigned char)*name < 'a'))
        return NULL;
    for (const struct data_label *label = labels; label < labels + COUNT_OF(labels); label++)
        if (label->extension && strcasecmp(dot + 1, label->extension) == 0)
            return label;
    return NULL;
}
