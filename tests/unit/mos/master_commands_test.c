/* The Master's * commands: against the tables in its ROM, and as those tables were found to be. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "fs/names.h"
#include "mos/calls.h"
#include "mos/commands.h"
#include "support/master_rig.h"
#include "support/unit.h"

enum { NAME_SIZE = 16, MOST_NAMES = 100 };

/* In the order of searching. */
struct names {
    struct name {
        char text[NAME_SIZE];
        size_t shortest;
    } all[MOST_NAMES];
    size_t count;
};

static const uint8_t *find_text(const struct master *master, unsigned slot, const char *text)
{
    const uint8_t *rom = master_rom(master, slot);
    for (size_t at = 0; at + strlen(text) <= MASTER_BANK_SIZE; at++) {
        if (memcmp(rom + at, text, strlen(text)) == 0)
            return rom + at;
    }
    fail_msg("Slot %u has no %s", slot, text);
    return NULL;
}

/* Each name is followed by that many bytes. A small letter, in SRAM's table, is the last that is needed. */
static void read_table(struct names *names, const uint8_t *at, size_t bytes_after)
{
    for (; isalpha(*at); at += bytes_after) {
        assert_true(names->count < MOST_NAMES);
        struct name *name = &names->all[names->count++];
        *name = (struct name){.shortest = 1};
        for (size_t length = 0; isalpha(*at) && length < NAME_SIZE - 1; at++) {
            name->text[length++] = (char)toupper(*at);
            name->shortest = islower(*at) ? length : name->shortest;
        }
    }
}

/* FADFS and TERMINAL are spelt out in code, and in no table. */
static void read_names(const struct master *master, unsigned filing_system, struct names *names)
{
    read_table(names, find_text(master, MASTER_TERMINAL_SLOT, "CAT\xF1"), 4);
    read_table(names, (const uint8_t *)"TERMINAL\0FADFS\0", 1);
    read_table(names, find_text(master, MASTER_DFS_SLOT, "DISC\x9B"), 3);
    static const char *const sram[] = {"SRlOAD", "SRsAVE", "SRwRITE", "SRReAD", "SRdATA", "SRRoM"};
    for (size_t i = 0; i < COUNT_OF(sram); i++) {
        find_text(master, MASTER_DFS_SLOT, sram[i]);
        char alone[NAME_SIZE] = {0};
        copy_text(alone, sizeof alone, sram[i]);
        read_table(names, (const uint8_t *)alone, 0);
    }
    read_table(names, find_text(master, filing_system, "ACCESS"), 3);
}

static const char *first_match(const struct names *names, const char *text, size_t length)
{
    for (const struct name *name = names->all; name < names->all + names->count; name++) {
        if (length >= name->shortest && strncmp(name->text, text, length) == 0)
            return name->text;
    }
    return NULL;
}

static void expect_meaning(struct mos *mos, const char *line, const char *wanted)
{
    const char *name = mos_command_name(mos, line);
    if (strcmp(name ? name : "a file", wanted ? wanted : "a file") != 0)
        fail_msg("*%s is %s, not %s", line, name ? name : "a file", wanted ? wanted : "a file");
}

static void compare_with_tables(struct master_rig *rig, const char *system, unsigned slot)
{
    struct names names = {0};
    unsigned abbreviations = 0;
    read_names(rig->acorn, slot, &names);
    assert_null(mos_oscli(rig->mos, system));
    for (const struct name *name = names.all; name < names.all + names.count; name++) {
        expect_meaning(rig->mos, name->text, name->text);
        for (size_t length = 1; length <= strlen(name->text); length++, abbreviations++) {
            char line[NAME_SIZE + 1];
            snprintf(line, sizeof line, "%.*s.", (int)length, name->text);
            expect_meaning(rig->mos, line, first_match(&names, name->text, length));
        }
    }
    assert_true(names.count > 70);
    print_message("%s: %zu names, %u abbreviations\n", system, names.count, abbreviations);
}

static void every_name_and_abbreviation_is_the_roms(void **state)
{
    struct master_rig *rig = *state;
    if (!rig->acorn)
        skip();
    compare_with_tables(rig, "DISC", MASTER_DFS_SLOT);
    compare_with_tables(rig, "ADFS", MASTER_ADFS_SLOT);
}

/* The capitals are each name's shortest abbreviation. */
static void expect_shortest(struct mos *mos, const char *list)
{
    for (size_t length; *list; list += length + (list[length] == ' ')) {
        char name[NAME_SIZE] = "", line[NAME_SIZE + 1];
        size_t shortest = 0;
        for (length = 0; isalpha((unsigned char)list[length]); length++) {
            name[length] = (char)toupper((unsigned char)list[length]);
            shortest += isupper((unsigned char)list[length]) != 0;
        }
        expect_meaning(mos, name, name);
        for (size_t letters = 1; letters < length; letters++) {
            snprintf(line, sizeof line, "%.*s.", (int)letters, list);
            const char *meaning = mos_command_name(mos, line);
            if ((meaning && strcmp(meaning, name) == 0) != (letters >= shortest))
                fail_msg("*%s is %s", line, meaning ? meaning : "a file");
        }
    }
}

static void abbreviations_have_the_masters_order(void **state)
{
    struct mos *mos = ((struct master_rig *)*state)->mos;
    expect_meaning(mos, ".", "CAT");
    expect_meaning(mos, "LIB.", "LIBFS");
    expect_meaning(mos, "GO.", "GOIO");
    expect_shortest(mos,
                    "Cat Adfs APpend Basic BUild CLose COnfigure CODe CReate Dump DElete Exec EX Fx Goio GO "
                    "Help Info IGnore INSert Key Load LIst LINe LIBfs Motor MOVe Opt Print Run REmove ROm "
                    "ROMS Save SHadow SHOw SHUt SPool SPOOLOn STatus Tape TV TIme TYpe Unplug X TErminal "
                    "FAdfs DIsc DISK SRLoad SRSave SRWrite SRREad SRData SRROm");
    expect_shortest(
        mos,
        "ACcess BACkup COMpact COPy DEStroy DIR DRive ENable FOrm FRee LIB MAp REName TITle Verify Wipe");
    assert_null(mos_oscli(mos, "ADFS"));
    expect_shortest(mos, "BACk BYe CDir DISMount LCat LEx MOUnt");
}

/* Gives the line to both, and checks that both take it or both refuse it. */
static bool run_on_both(struct master_rig *rig, const char *line)
{
    bool is_taken = master_oscli(rig->acorn, line);
    assert_true(is_taken || master_error(rig->acorn));
    const struct os_error *error = mos_oscli(rig->mos, line);
    if (is_taken != !error)
        fail_msg("*%s gives %s, and from the ROM %s", line, error ? error->text : "no error",
                 is_taken ? "no error" : (const char *)master_error(rig->acorn) + 1);
    return is_taken;
}

static uint8_t acorn_osbyte(struct master *master, uint8_t a, uint8_t x, bool wants_y)
{
    struct m6502 *cpu = master_cpu(master);
    cpu->a = a;
    cpu->x = x;
    assert_true(master_call(master, MASTER_OSBYTE));
    return wants_y ? cpu->y : cpu->x;
}

/* Ours keeps Mode where RISC OS does, and lets Print go up to 7 as it does; so those are left out. */
static void configure_sets_the_same_bits(void **state)
{
    enum { ROUNDS = 3000, KEYWORDS = 28, READ_CMOS = 0xA1 };
    static const uint8_t addresses[] = {5, 10, 11, 12, 13, 14, 15, 16};
    static const char *const values[] = {"", "", " 1", " 3", " 7", " &C", " 255", " 252,1", " 256"};
    struct master_rig *rig = *state;
    if (!rig->acorn)
        skip();
    struct names names = {0};
    read_table(&names, find_text(rig->acorn, MASTER_TERMINAL_SLOT, "BAUD"), 1);
    assert_int_equal(names.count, KEYWORDS);
    master_finish_starting(rig->acorn);
    assert_true(run_on_both(rig, "CONFIGURE FILE 9") && run_on_both(rig, "CONFIGURE LANG 12"));
    uint64_t seed = 1;
    unsigned taken = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        const char *name = names.all[random_below(&seed, KEYWORDS)].text;
        size_t length = 1 + random_below(&seed, (uint32_t)strlen(name));
        char line[64];
        snprintf(line, sizeof line, "CO. %.*s%s%s", (int)length, name, name[length] ? "." : "",
                 values[random_below(&seed, COUNT_OF(values))]);
        /* The ROM takes any value, or none, where it can; so it is given only those that are in range. */
        if (*name == 'M' || (*name == 'P' && strchr(line, '7')) || mos_oscli(rig->mos, line))
            continue;
        taken++;
        if (!master_oscli(rig->acorn, line))
            fail_msg("The ROM refuses *%s", line);
        for (size_t i = 0; i < COUNT_OF(addresses); i++) {
            if (rig->mos->cmos[addresses[i]] != acorn_osbyte(rig->acorn, READ_CMOS, addresses[i], true))
                fail_msg("After *%s, byte %u differs", line, addresses[i]);
        }
    }
    for (const struct name *name = names.all; name < names.all + names.count; name++) {
        char line[64];
        snprintf(line, sizeof line, "STATUS %.16s", name->text);
        assert_true(run_on_both(rig, line));
    }
    assert_true(taken > ROUNDS / 5);
    print_message("%zu keywords, %u settings\n", names.count, taken);
}

/* A bank's first 16 bytes are left out, since the ROM puts a header there. So is a stretch that fails. */
static void make_sideways_command(uint64_t *seed, char *line, size_t size)
{
    enum { BANK_DATA = 0x3FF0 };
    const char slot = "WXYZ4567"[random_below(seed, 8)];
    const char *verb = random_below(seed, 2) ? "WRITE" : "READ";
    unsigned start = 0x2000 + random_below(seed, 0x80), length = 1 + random_below(seed, 0x40);
    unsigned offset =
        random_below(seed, 2) ? random_below(seed, 0x40) : BANK_DATA - 0x41 - random_below(seed, 0x40);
    switch (random_below(seed, 8)) {
    case 0: snprintf(line, size, "SR%s %c", random_below(seed, 2) ? "DATA" : "ROM", slot); break;
    case 1:
    case 2:
    case 3:
        snprintf(line, size, "SR%s FFFF%X+%X %X", verb, start, length,
                 random_below(seed, 4) * BANK_DATA + offset);
        break;
    default:
        snprintf(line, size, "SR%s FFFF%X FFFF%X %X %c", verb, start, start + length, 0x8010 + offset, slot);
    }
}

static void sideways_ram_holds_the_same_bytes(void **state)
{
    enum { ROUNDS = 1000, AREA = 0x2000, AREA_SIZE = 0x100, TEST_FOR_DATA = 0x45 };
    struct master_rig *rig = *state;
    if (!rig->acorn)
        skip();
    master_finish_starting(rig->acorn);
    uint8_t *theirs = master_cpu(rig->acorn)->memory + AREA, *ours = rig->mos->memory + AREA;
    uint64_t seed = 2;
    for (unsigned round = 0; round < ROUNDS; round++) {
        char line[64];
        for (size_t i = 0; i < AREA_SIZE; i++)
            ours[i] = theirs[i] = (uint8_t)random_word(&seed);
        make_sideways_command(&seed, line, sizeof line);
        run_on_both(rig, line);
        struct osbyte call = {TEST_FOR_DATA};
        assert_null(mos_osbyte(rig->mos, &call));
        if (memcmp(ours, theirs, AREA_SIZE) != 0 ||
            call.x != acorn_osbyte(rig->acorn, TEST_FOR_DATA, 0, false))
            fail_msg("They differ after *%s", line);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        MASTER_TEST(every_name_and_abbreviation_is_the_roms),
        MASTER_TEST(abbreviations_have_the_masters_order),
        MASTER_TEST(configure_sets_the_same_bits),
        MASTER_TEST(sideways_ram_holds_the_same_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
