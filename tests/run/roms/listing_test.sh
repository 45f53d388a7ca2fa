# shellcheck shell=bash disable=SC2016
# --list and --extract, for ROMs, sets, modules and RISC OS ROM images.
# shellcheck source=tests/support/roms.sh
source "$TESTS/support/roms.sh"

test_a_set_is_an_archive_of_roms() {
    rom_set set
    run --list set
    expect_stdout <<'END'
FFFF8000 FFFF8000     16384 WR       $.BASIC
FFFF8000 FFFF8000     16384 WR       $.Disc FS
FFFFC000 FFFFC000     16384 WR       $.MOS
FFFF8000 FFFF8000     16384 WR       $.Scribe
END
    run --extract set out
    cmp out/Scribe "$SCRATCH/bank-2"
    run --list set/scribe
    expect_stdout <<'END'
Paged ROM  Scribe
Version    3.00
Copyright  (C)Nobody
Type       &C2, version byte &03, 16384 bytes
Language   for the 6502, at &8000
END
    run --list 'set/Disc FS'
    expect_stdout_has "Needs      the BBC Micro's own chips"
}

test_a_rom_on_a_carrier_board_is_not_a_set() {
    paged_rom half Big 0xC2 1 BIG
    cat half half >big
    run --list big
    expect_stdout_has 'a carrier board'
}

test_a_rom_image_is_an_archive_of_modules_and_resources() {
    rom_image rom
    run --os riscos --extract rom out
    expect_status 0
    expect_equal "$(cd out && find . -type f | LC_ALL=C sort | xargs)" \
        "./Bound,ffa ./Extra,ffa ./Hourglass,ffa ./Last,ffa ./Messages,ffa ./Net,ffa ./Padding,ffa \
./Resources/Resources/Net/Messages ./Resources/Resources/SuperSample/Messages ./SuperSample,ffa ./UtilityModule,ffa"
    expect_equal "$(cat out/Resources/Resources/SuperSample/Messages)" 'Hi:Drawn'
    small_module library SuperSample 1.05 0x40D80
    cmp library out/SuperSample,ffa
    run --list rom/SuperSample
    expect_stdout <<'END'
Module     SuperSample
Help       SuperSample 1.05 (01 Jan 2000)
Command    SuperSample_Say
SWI        &40D80 SuperSample_Say
END
    head -c 256K rom >half
    run --list half
    expect_stdout_has '$.SuperSample'
    expect_stderr_has 'half: The chain of modules breaks off'
    expect_status 2
}
