#include "mos/absent_chips.h"

#include "base/bytes.h"
#include "mos/console/console.h"

/* A look at every address of a device's pages, or at a timer for a random number, stays well below this. */
enum { READS_OF_A_POLL = 10000 };

/*
 * The BBC Micro's are a Model B's, but for what only a Master has. Its 6845, video ULA and ACCCON are absent
 * only under RISC OS: see mos/video/video.h.
 */
static const struct chip {
    enum bus bus;
    uint32_t first, last;
    const char *name;
} chips[] = {
    {BUS_BBC_MICRO, 0xFC00, 0xFDFF, "the BBC Micro's 1 MHz bus"},
    {BUS_BBC_MICRO, 0xFE00, 0xFE07, "the BBC Micro's 6845 CRTC"},
    {BUS_BBC_MICRO, 0xFE08, 0xFE0F, "the BBC Micro's 6850 ACIA"},
    {BUS_BBC_MICRO, 0xFE10, 0xFE17, "the BBC Micro's serial ULA"},
    {BUS_BBC_MICRO, 0xFE18, 0xFE1F, "the Master's analogue converter"},
    {BUS_BBC_MICRO, 0xFE20, 0xFE23, "the BBC Micro's video ULA"},
    {BUS_BBC_MICRO, 0xFE24, 0xFE2F, "the Master's 1770 disc controller"},
    {BUS_BBC_MICRO, 0xFE34, 0xFE37, "the Master's shadow RAM latch, ACCCON"},
    {BUS_BBC_MICRO, 0xFE40, 0xFE5F, "the BBC Micro's system VIA"},
    {BUS_BBC_MICRO, 0xFE60, 0xFE7F, "the BBC Micro's user VIA"},
    {BUS_BBC_MICRO, 0xFE80, 0xFE9F, "the BBC Micro's 8271 or 1770 disc controller"},
    {BUS_BBC_MICRO, 0xFEA0, 0xFEBF, "the BBC Micro's 6854 Econet controller"},
    {BUS_BBC_MICRO, 0xFEC0, 0xFEDF, "the BBC Micro's analogue converter"},

    {BUS_ARCHIMEDES, 0x3000000, 0x300FFFF, "the Archimedes's expansion cards"},
    {BUS_ARCHIMEDES, 0x3010000, 0x302AFFF, "the Risc PC's disc, serial and parallel controller"},
    {BUS_ARCHIMEDES, 0x302B000, 0x302BFFF, "the Risc PC's network card"},
    {BUS_ARCHIMEDES, 0x3030000, 0x303FFFF, "the Risc PC's expansion cards"},
    {BUS_ARCHIMEDES, 0x3200000, 0x33FFFFF, "the Archimedes's IOC"},
    {BUS_ARCHIMEDES, 0x3400000, 0x35FFFFF, "the Archimedes's VIDC"},
    {BUS_ARCHIMEDES, 0x3600000, 0x37FFFFF, "the Archimedes's MEMC"},

    /* A Master 512 had none of these either. */
    {BUS_PC_PORTS, 0x020, 0x021, "a PC's 8259 interrupt controller"},
    {BUS_PC_PORTS, 0x040, 0x043, "a PC's 8253 timer"},
    {BUS_PC_PORTS, 0x060, 0x064, "a PC's 8255 keyboard and speaker port"},
    {BUS_PC_PORTS, 0x201, 0x201, "a PC's game port"},
    {BUS_PC_PORTS, 0x2F8, 0x2FF, "a PC's second 8250 serial port"},
    {BUS_PC_PORTS, 0x3B0, 0x3DF, "a PC's video card"},
    {BUS_PC_PORTS, 0x3F0, 0x3F7, "a PC's 765 disc controller"},
    {BUS_PC_PORTS, 0x3F8, 0x3FF, "a PC's 8250 serial port"},
};

_Static_assert(COUNT_OF(chips) <= MOST_ABSENT_CHIPS, "Each chip needs a bit and a count");

static const struct chip *find_chip(enum bus bus, uint32_t address)
{
    for (const struct chip *chip = chips; chip < chips + COUNT_OF(chips); chip++) {
        if (chip->bus == bus && address >= chip->first && address <= chip->last)
            return chip;
    }
    return NULL;
}

const char *absent_chip_at(enum bus bus, uint32_t address)
{
    const struct chip *chip = find_chip(bus, address);
    return chip ? chip->name : NULL;
}

static void name_once(struct mos *mos, const struct chip *chip, const char *verb, uint32_t address)
{
    uint32_t named = mos->absent_chips.named, bit = 1U << (chip - chips);
    mos->absent_chips.named |= bit;
    if (!named)
        console_report_line(mos,
                            "brazil: The program %s %s (at &%X), which is not emulated. If it hangs or looks "
                            "wrong, it needs a full emulator.",
                            verb, chip->name, address);
    else if (!(named & bit))
        console_report_line(mos, "brazil: It also %s %s (at &%X).", verb, chip->name, address);
}

void absent_chip_read(struct mos *mos, enum bus bus, uint32_t address)
{
    const struct chip *chip = find_chip(bus, address);
    if (chip && ++mos->absent_chips.reads[chip - chips] == READS_OF_A_POLL)
        name_once(mos, chip, "polls", address);
}

void absent_chip_write(struct mos *mos, enum bus bus, uint32_t address)
{
    const struct chip *chip = find_chip(bus, address);
    if (chip)
        name_once(mos, chip, "drives", address);
}
