# shellcheck shell=bash disable=SC2016,SC2119
# Disc images and zip files: making, recognising, changing and copying them.
# shellcheck source=tests/support/files.sh
source "$TESTS/support/files.sh"

make_source() {
    mkdir -p source/B
    acorn_file source/GAME FFFF1900 FFFF8023 'the game'
    acorn_file source/B/LEVEL 3000 3000 "$(seq 5000)"
    echo 'LEVEL 3000 3000 5D54 19' >source/B/LEVEL.inf
    printf 'TYPE GAME\r' >'source/!BOOT'
    echo '$ 0 0 0 0 OPT=3 TITLE=Sample' >'source/$.inf'
}

test_every_format_goes_there_and_back() {
    make_source
    for format in ssd:204800 dsd:409600 ads:163840 adm:327680 adl:655360 adf:819200 hdf:10485760; do
        run --pack "disc.${format%:*}" source
        expect_status 0
        expect_equal "$(stat -c %s disc.*)" "${format#*:}"
        mv disc.* anonymous.img
        run --extract anonymous.img out
        expect_status 0
        diff -r -x '*.inf' source out
        star --root out -- 'INFO GAME' CAT
        expect_stdout_has 'FFFF1900 FFFF8023'
        expect_stdout_has 'Option 3'
        expect_stdout_has Sample
        refused Locked --root out -c 'DELETE B.LEVEL'
        rm -r out
    done
}

test_list() {
    make_source
    "$BRAZIL" --pack disc.adl source
    "$BRAZIL" --pack disc.ssd source
    run --list disc.adl
    expect_words <<'END'
00000000 FFFFFFFF 10 WR $.!BOOT
00000000 00000000 1280 DLR $.B
00003000 00003000 23892 LR/r $.B.LEVEL
FFFF1900 FFFF8023 8 WR $.GAME
END
    run --list disc.ssd
    expect_words <<'END'
00000000 FFFFFFFF 10 - $.!BOOT
FFFF1900 FFFF8023 8 - $.GAME
00003000 00003000 23892 L B.LEVEL
END
}

test_both_sides_of_a_dfs_disc() {
    mkdir -p source/{0,2}
    echo first >source/0/F
    echo second >source/2/F
    "$BRAZIL" --pack disc.dsd source
    star --disc disc.dsd,rw -- 'TYPE F' 'TYPE :2.F' 'COPY 0 2 F' 'DRIVE 2' 'TYPE F' 'SAVE B 0+1' 'SAVE B.X 0+1'
    expect_stdout $'first\nsecond\nfirst'
    run --extract disc.dsd out
    expect_tree out '0 0/F 0/F.inf 2 2/B 2/B.X 2/B.X.inf 2/B.inf 2/F 2/F.inf'
    "$BRAZIL" --pack again.dsd out
    expect_equal "$("$BRAZIL" --list again.dsd)" "$("$BRAZIL" --list disc.dsd)"
}

test_extract_and_pack_lose_nothing() {
    make_source
    "$BRAZIL" --pack disc.ssd source
    cp disc.ssd original
    unusable 'put ,rw after the name' --pack disc.ssd source
    touch source/TooLongAName
    unusable 'TooLongAName: Bad name: DFS allows 7' --pack disc.ssd,rw source
    cmp disc.ssd original
    "$BRAZIL" --extract disc.ssd out
    "$BRAZIL" --extract disc.ssd out
    echo edited >out/GAME
    unusable 'GAME: A different file' --extract disc.ssd out
    expect_file out/GAME edited
    unusable 'must end in .ssd' --pack disc.xyz source
    unusable 'Use one of' --list disc.ssd --extract disc.ssd
}

test_sides_in_sequence_cut_short_and_gzipped() {
    make_source
    seq 70000 >source/BIG
    "$BRAZIL" --pack interleaved.adl source
    "$BRAZIL" --pack sequential.adl,sequential source
    head -c 480000 sequential.adl >short.adl
    gzip -k interleaved.adl
    for image in interleaved.adl sequential.adl short.adl interleaved.adl.gz; do
        run --extract "$image" "out-$image"
        expect_stderr ''
        diff -r -x '*.inf' source "out-$image"
    done
    unusable gunzip --disc interleaved.adl.gz,rw
}

# Read with its sides in sequence, this file would seem to hold fewer empty sectors.
test_zeros_in_a_file_do_not_hide_the_order_of_the_sides() {
    mkdir source
    { seq 3000; head -c 60000 /dev/zero; seq 3000; } >source/PROGRAM
    "$BRAZIL" --pack disc.adl source
    for ((track = 0; track < 24; track++)); do
        yes 'LEFT OVER' | head -c 4096 | dd of=disc.adl bs=4096 seek=$((2 * track + 1)) conv=notrunc status=none
    done
    run --extract disc.adl out
    cmp source/PROGRAM out/PROGRAM
}

test_an_ambiguous_order_is_reported() {
    mkdir source
    yes A | head -c 8192 >source/F
    "$BRAZIL" --pack disc.adl source
    yes $'\nA' | tr -s '\n' | head -c 16384 | dd of=disc.adl bs=4096 seek=1 conv=notrunc status=none
    yes A | head -c 4096 | dd of=disc.adl bs=4096 seek=1 conv=notrunc status=none
    star --disc disc.adl -- CAT
    expect_stderr_has 'ambiguous (taken as interleaved)'
    unusable ',interleaved or ,sequential' --disc disc.adl,rw
    star --disc disc.adl,rw,sequential -- CAT
    expect_stderr ''
}

test_an_image_is_never_changed_without_rw() {
    make_source
    for image in disc.ssd disc.adl; do
        "$BRAZIL" --pack "$image" source
        cp "$image" original
        for command in 'SAVE X 0+1' 'DELETE GAME' 'RENAME GAME X' 'ACCESS GAME L' 'TITLE X' 'OPT 4,0' COMPACT 'SPOOL X'; do
            refused 'Disc ' --disc "$image" -c "$command"
        done
        cmp "$image" original
    done
}

test_one_writer_at_a_time() {
    blank_disc disc.adl
    mkfifo keys
    "$BRAZIL" --timeout 60 --disc disc.adl,rw -c 'SAVE first 0+1' -c 'SAVE Host:ready 0+1' -i <keys >/dev/null &
    exec 3>keys
    while [ ! -e ready ] && kill -0 $!; do sleep 0.02; done
    unusable 'Another program has the image open' --disc disc.adl,rw -c CAT
    unusable 'Another program has the image open' --pack disc.adl,rw .
    star --disc disc.adl -- 'INFO first'
    exec 3>&-
    wait
    star --disc disc.adl,rw -- 'DELETE first'
}

test_a_hard_disc_is_written_while_the_run_goes_on() {
    blank_disc disc.hdf
    mkfifo keys
    "$BRAZIL" --timeout 60 --disc disc.hdf,rw -c 'SAVE kept 0+1' -i <keys >/dev/null &
    exec 3>keys
    until "$BRAZIL" --list disc.hdf | grep -q kept; do
        kill -0 $!
        sleep 0.1
    done
    kill -KILL $!
}

test_each_system_has_its_own_limits() {
    blank_disc disc.ssd
    blank_disc disc.ads
    local saves=()
    for n in {1..47}; do saves+=("SAVE F$n 0+1"); done
    refused 'Bad name' --disc disc.ssd,rw -c 'SAVE EIGHTLONG 0+1'
    refused 'Bad name' --disc disc.ads,rw -c 'SAVE ELEVENCHARS 0+1'
    refused 'Disc full' --disc disc.ssd,rw -c 'SAVE F 0+32000'
    refused 'Disc full' --disc disc.ads,rw -c 'SAVE F 0+28000'
    star --disc disc.ssd,rw -- "${saves[@]:0:31}"
    star --disc disc.ads,rw -- "${saves[@]}"
    refused 'Cat full' --disc disc.ssd,rw -c 'SAVE F 0+1'
    refused 'Dir full' --disc disc.ads,rw -c 'SAVE F 0+1'
}

test_compact_gathers_the_free_space() {
    seq 4000 >kept
    for image in disc.ssd disc.ads; do
        blank_disc "$image"
        star --disc "$image,rw" -- 'SAVE gap 0+14000' 'COPY Host:kept kept' 'DELETE gap'
        run --disc "$image,rw" -c 'SAVE big 0+1E000'
        expect_status 1
        star --disc "$image,rw" -- COMPACT 'SAVE big 0+1E000' 'TYPE kept'
        expect_stdout <kept
    done
    star --disc disc.ads -- FREE
    expect_stdout_has '00004F Sectors =      20224 Bytes Free'
}

test_boot() {
    make_source
    for image in disc.ssd disc.adl; do
        "$BRAZIL" --pack "$image" source
        run --disc "$image" --boot
        expect_status 0
        expect_stdout_has 'the game'
        star --disc "$image,rw" -- 'OPT 4,0'
        run --disc "$image" --boot
        expect_stderr_has 'no boot option'
    done
}

test_transfer_as_the_manual_shows_it() {
    mkdir source 1
    acorn_file source/fred 1900 8023 dfs
    echo other >source/sheila
    echo net | tee fred >1/far
    "$BRAZIL" --pack d.ssd source
    local discs=(--disc d.ssd --disc 'a.adl,rw')
    transfer() {
        rm -f a.adl
        blank_disc a.adl
        run "${discs[@]}" <<<"$1"
        expect_equal "$("$BRAZIL" --list a.adl | awk '{ print $5 ":" $3 }' | paste -sd ' ')" "$2"
    }
    transfer 'transfer disc adfs fred' '$.fred:3'
    star --disc a.adl -- 'INFO fred'
    expect_stdout_has '00001900 00008023'
    transfer 'transfer net adfs fred jim' '$.jim:4'
    transfer 'transfer disc adfs *' '$.fred:3 $.sheila:6'
    transfer $'transfer disc adfs\nsheila\n\nfred\njim\n' '$.jim:3 $.sheila:6'
    transfer 'transfer net`dir@&.1 adfs *' '$.far:4'
    transfer $'adfs\ncdir 1\ncdir 2\nsave 1.f 0+7\ntransfer dir@$.1 dir@$.2 *' '$.1:1280 $.1.f:7 $.2:1280 $.2.f:7'
    printf 'transfer disc adfs fred\ntransfer disc adfs sheila\n' >script
    transfer $'net\nexec script' '$.fred:3 $.sheila:6'
}

test_zip_files() {
    make_source
    echo basic >source/Prog,ffb
    (cd source && zip -qr ../archive.zip .)
    star --disc archive.zip -- 'INFO GAME' 'TYPE B.LEVEL' 'TYPE prog'
    expect_stdout_has 'FFFF1900 FFFF8023'
    expect_stdout_has 5000
    run --os riscos --extract archive.zip out
    expect_status 0
    expect_file out/Prog,ffb basic
    unusable archive.zip --disc archive.zip,rw
}

test_zip64() {
    make_source
    (cd source && zip -qr -fz ../wide.zip .)
    "$BRAZIL" --extract wide.zip new/out
    diff -r -x '*.inf' source new/out
}

test_a_zipped_image_is_a_disc_in_a_drive() {
    make_source
    "$BRAZIL" --pack disc.dsd source
    zip -q disc.zip disc.dsd
    star --disc disc.zip -- 'TYPE B.LEVEL'
    expect_stdout <source/B/LEVEL
    "$BRAZIL" --extract disc.zip out
    cmp disc.dsd out/disc.dsd
    unusable 'can only be read' --disc disc.zip,rw
}

test_bad_zip_files() {
    mkdir xx
    head -c 100000 /dev/zero >xx/f
    zip -qDX good.zip xx/f
    LC_ALL=C sed 's|xx/f|../f|g' good.zip >climbs.zip
    unusable '../f: The name leads outside' --extract climbs.zip out
    head -c 60 good.zip >short.zip
    unusable 'cut short' --list short.zip
    cp good.zip swells.zip
    poke swells.zip "$(stat -c %s good.zip) - 22 - 4 - 46 + 24" '\x10\0\0\0'
    unusable 'brazil: swells.zip: xx/f' --extract swells.zip out
    expect_tree out xx
}

test_bad_images() {
    make_source
    "$BRAZIL" --pack good.adm source
    local second_entry='0x205 + 26' third_entry='0x205 + 2 * 26'
    for name in map loop far; do cp good.adm "$name.adm"; done
    poke map.adm 0x1FE '\xFF'
    unusable 'Bad FS map' --disc map.adm,rw -c 'SAVE X 0+1'
    unusable 'Bad FS map' --extract map.adm rescued
    cmp source/GAME rescued/GAME
    poke loop.adm "$second_entry + 22" '\x02\0\0'
    unusable 'Broken directory' --list loop.adm
    poke far.adm "$third_entry + 22" '\0\0\x01'
    refused 'GAME runs past the end of far.adm' --disc far.adm -c 'TYPE GAME'
    refused 'Bad FS map' --disc far.adm,rw -c 'SAVE X 0+1'
    unusable GAME --extract far.adm out
    cmp source/B/LEVEL out/B/LEVEL
    touch empty.ssd
    unusable 'empty.ssd: The file is empty' --disc empty.ssd
    printf 'Formatted Disk Image file' >flux.fdi
    unusable 'it looks like an FDI recording' --list flux.fdi
    seq 100000 >text.adl
    unusable 'text.adl: Not a DFS, ADFS or DOS disc' --disc text.adl
}
