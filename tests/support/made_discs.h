/* Discs of other systems and makers, built from their layouts with none of the product's code. */
#pragma once

#include "base/buffer.h"

/* A file's contents, which show if any part of it is out of place. */
static inline uint8_t made_byte(uint32_t offset)
{
    return (uint8_t)(offset + offset / 256 * 7 + offset / 65536);
}

enum { MADE_LONG = 40000, MADE_CPM_LONG = 313 * 128 };

/*
 * Titled "MY DISC". It has HELLO.TXT, which holds "hello", is read-only and dates from 12:30:10 on 25 May
 * 1986; SUB\LONG.DAT, whose clusters go backwards; a deleted file; and a piece of a long name.
 */
enum made_dos { MADE_DOS_640K, MADE_DOS_800K, MADE_DOS_360K, MADE_DOS_720K, MADE_DOS_FAT16 };
struct buffer made_dos_disc(enum made_dos kind);

/* Where the table and the root are in the 800K one, which starts with HELLO.TXT in cluster 2 and SUB in 3. */
enum { MADE_800K_ROOT = 0x800, MADE_800K_SUB = 0x2400 };

/* Both have LONG.DAT, and HELLO.TXT for user 3, which is one record that starts "hello". */
struct buffer made_cpm_disc(void);
struct buffer made_cpn_disc(void);

/* Each side, or Opus's volume A or B, has $.FAR of MADE_LONG bytes near its end, and a title like "0B". */
enum made_density { MADE_OPUS, MADE_WATFORD, MADE_SOLIDISK };
struct buffer made_double_density(enum made_density kind, unsigned sides, bool interleaved);

struct made_track_format {
    unsigned cylinders, sides, sectors, first_sector, sector_size;
    bool mfm, version_3;
    bool double_stepped[2]; /* each side */
    /* Done to the second sector of the fourth cylinder, on side 0. */
    enum { MADE_SOUND, MADE_BAD_CRC, MADE_DELETED, MADE_WRONG_CYLINDER, MADE_TWICE, MADE_WEAK } flaw;
};

/* An HFE recording of an image that holds each cylinder in turn. The index falls within a sector. */
struct buffer made_hfe(const struct buffer *image, const struct made_track_format *format);
