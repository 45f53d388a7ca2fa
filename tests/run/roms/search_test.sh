# shellcheck shell=bash disable=SC2016
# Where BRAZIL_PATH is searched, when, and what is made of its files.
# shellcheck source=tests/support/roms.sh
source "$TESTS/support/roms.sh"

traced() { run --timeout 20 --trace files "$@" </dev/null; }
search() { traced --os riscos -c 'RMEnsure Tool 0 Echo none' -c 'X Tool_Say'; }

test_the_default_is_the_users_data_directory() {
    mkdir -p "$SCRATCH"/{home/.local/share,data}/brazil
    small_module "$SCRATCH/home/.local/share/brazil/m" Tool 1.00 0xC0040
    small_module "$SCRATCH/data/brazil/m" Tool 2.00 0xC0040
    export HOME=$SCRATCH/home XDG_DATA_HOME=$SCRATCH/data
    search
    expect_stdout none
    # shellcheck disable=SC2088
    BRAZIL_PATH='~/.local' search
    expect_stdout 'Tool 1.00'
    unset BRAZIL_PATH
    search
    expect_stdout 'Tool 2.00'
    XDG_DATA_HOME=relative search
    expect_stdout 'Tool 1.00'
}

# The trace is held to account by the host: it notes when a directory is read, if that was last done long ago.
test_a_run_that_needs_nothing_does_not_look() {
    use_shelf
    echo 'say hello; exit 0' | brazil_program plain
    echo 'swi X + 0x1F0; swi X + 0xDF; exit 0' | riscos_program probe,ff8
    touch -a -d 2001-01-01 "$SHELF"
    local before
    before=$(stat -c %X "$SHELF")
    for words in plain probe,ff8 '-c cat' '-c help' '-c dir.absent' '--cpu 6502 -c roms' '--cpu 80186 -c cat' '--os brazil BASIC' \
        '--os riscos -c Modules -c $.absent' '--os riscos Type absent' '--os riscos RMEnsure Hourglass 1' \
        '--os riscos RMEnsure UtilityModule 9 Echo' 'MemoryI 1000 +4'; do
        # shellcheck disable=SC2086
        traced $words
        expect_stderr_lacks BRAZIL_PATH
    done
    expect_equal "$(stat -c %X "$SHELF")" "$before"
    traced --os riscos -c 'X absent' -c 'X RMEnsure Tool 1' -c 'X RMLoad System:Modules.Tool'
    expect_equal "$(grep -c 'BRAZIL_PATH: reading' "$SCRATCH/stderr")" 1
}

test_each_kind_is_known_by_its_contents() {
    use_shelf
    rom_set "$SHELF/1.txt"
    rom_image "$SHELF/2.ssd"
    dos_plus_disc "$SHELF/3.rom"
    paged_rom "$SHELF/4,ffa" Single 0x82 1 ONE
    small_module "$SHELF/5.zip" Tool 1.00 0xC0040
    search
    expect_equal "$(grep -F "$SHELF" "$SCRATCH/stderr" | sed "s|$SHELF|.|")" "$(
        cat <<'END'
BRAZIL_PATH: reading .
BRAZIL_PATH: ./1.txt is a set of paged ROMs
BRAZIL_PATH: ./2.ssd is a RISC OS ROM image
BRAZIL_PATH: ./3.rom is the boot disc of DOS Plus
BRAZIL_PATH: ./4,ffa is the paged ROM Single
BRAZIL_PATH: ./5.zip is the module Tool
Tool is taken from ./5.zip
END
    )"
}

test_folders_and_archives_are_searched_to_a_depth() {
    use_shelf
    small_module tool Tool 1.00 0xC0040
    gzip tool
    mkdir -p "$SHELF/1/2/3/4"
    tar -cf "$SHELF/1/2/3/pack" tool.gz
    search
    expect_stdout 'Tool 1.00'
    expect_stderr_has "Tool is taken from $SHELF/1/2/3/pack/tool.gz"
    mv "$SHELF/1/2/3/pack" "$SHELF/1/2/3/4"
    search
    expect_stdout none
}

test_other_things_do_no_harm() {
    use_shelf
    small_module "$SHELF/z" Tool 1.00 0xC0040
    small_module "$SHELF/.hidden" Tool 9.00 0xC0040
    (
        cd "$SHELF" || exit
        for name in a b c d e f g h; do ln -s . "loop-$name"; done
        ln -s self self
        ln -s /dev/zero endless
        mkfifo pipe
        touch empty
        truncate -s 4G huge
        head -c 20M /dev/zero | gzip -1 >bomb.gz
        printf 'PK\3\4 cut short' >bad.zip
        head -c 40 z >short
        mkdir -m 0 shut
    )
    search
    expect_stdout 'Tool 1.00'
    expect_stderr_has 'huge is passed over: it is over 16 MB'
    expect_equal "$(grep -c 'is the module' "$SCRATCH/stderr")" 1
}

test_the_search_stops_at_its_limit() {
    use_shelf
    small_module "$SHELF/z" Tool 1.00 0xC0040
    (cd "$SHELF" && seq 5000 | xargs touch)
    search
    expect_stdout none
    expect_stderr_has 'the search stops after 5000 names'
}

# chip WIDTH COUNT NUMBER: of each COUNT pieces of WIDTH bytes, keeps that one.
chip() { arm-none-eabi-objcopy -I binary -O binary -i $(($1 * $2)) -b $(($1 * $3)) --interleave-width "$1" rom "$SHELF/ic$3"; }

test_an_image_may_be_in_parts() {
    use_shelf
    rom_image rom
    for how in 'split -n 4' 'split -n 2' bytes halves; do
        rm -f "$SHELF"/*
        case $how in
        bytes) for n in 0 1 2 3; do chip 1 4 $n; done ;;
        halves) for n in 0 1; do chip 2 2 $n; done ;;
        *) $how rom "$SHELF/ic" ;;
        esac
        head -c "$(stat -c %s "$SHELF"/* | head -n 1)" /dev/zero >"$SHELF/another"
        commands 'RMEnsure Last 1' SuperSample_Say
        expect_stdout 'SuperSample 1.05'
    done
}
