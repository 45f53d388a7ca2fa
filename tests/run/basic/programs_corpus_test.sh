# shellcheck shell=bash
# Other people's BASIC programs, on our BASIC and on Acorn's. BASIC_PROGRAMS=all tries all of Jan Vibe's.

# shellcheck source=tests/support/files.sh
source "$TESTS/support/files.sh"

report() { echo "$*" | tee -a "${BASIC_REPORT:-/dev/null}"; }

# picture FILE SECONDS ARGUMENT...: fails if the program has not ended by then.
picture() {
    run --deterministic --timeout "$2" --screenshot "$1" "${@:3}" </dev/null
    [ "$(cat "$SCRATCH/status")" != 124 ]
}

test_vibes_pictures() {
    need_corpus riscos/BASIC,ffa vibe
    local program step=25 seconds=3 same=0 failing=0 different=()
    [ "${BASIC_PROGRAMS-}" != all ] || { step=1 && seconds=1; } # hundreds of them never end
    while IFS= read -r program; do
        picture ../acorns.png "$seconds" --module "$BRAZIL_CORPUS/riscos/BASIC,ffa" "$program" || continue
        [ "$(cat "$SCRATCH/status")" = 0 ] || failing=$((failing + 1))
        if picture ../ours.png 30 "$program" && cmp -s ../acorns.png ../ours.png; then
            same=$((same + 1))
        else
            different+=("${program##*/vibe/}")
        fi
    done < <(grep -L TIME "$BRAZIL_CORPUS"/vibe/*/*,fd1 | sed -n "1~${step}p")
    report "vibe: $same the same, ${#different[@]} different (${different[*]}); $failing end in an error on Acorn's"
    [ "$same" -ge 10 ] || fail "too few ended"
    [ $((${#different[@]} * 100)) -le "$same" ] || fail "too many differ"
}

# stream FILE DISC PROGRAM OPTION...: the start of what it sends to the screen, given a few keys.
stream() {
    "$BRAZIL" --deterministic --timeout 3 --cpu 6502 --vdu raw --disc "$2" "${@:4}" -c BASIC -i \
        <<<"CHAIN \"$3\""$'\n \n1\nY\n2\n \nN' 2>&1 | head -c 20000 >"$1"
}

# compare_disc DISC LEAST TIMED...: the TIMED programs show the clock, or do as much as they can in a set time.
compare_disc() {
    need_corpus "$1" basic4.rom
    local disc=$BRAZIL_CORPUS/$1 program same=0 different=()
    for program in $("$BRAZIL" --list "$disc" | awk '$2 ~ /80(1F|23|2B)$/ { print $NF }'); do
        stream ../acorns "$disc" "$program" --rom "$BRAZIL_CORPUS/basic4.rom"
        stream ../ours "$disc" "$program"
        if cmp -s ../acorns ../ours; then
            same=$((same + 1))
        elif [[ " ${*:3} " != *" ${program##*.} "* ]] || grep -aq ' at line ' ../ours; then
            different+=("$program")
        fi
    done
    report "$1: $same the same, ${#different[@]} different (${different[*]})"
    expect_equal "${different[*]}" ''
    [ "$same" -ge "$2" ] || fail "too few ran"
}

test_welcome_disc() { compare_disc Welcome.ssd 17 CLOCK MUSIC; }

test_master_welcome_disc() { compare_disc MasterWelcome.adl 38; }

test_fstest() {
    need_corpus fstest
    blank_disc ../disc.adl
    blank_disc ../disc.ssd
    for machine in --cpu=6502 --os=brazil; do
        for place in --root=. --disc=../disc.{adl,ssd},rw; do
            run --deterministic --timeout 100 "$machine" --mount "T=$BRAZIL_CORPUS/fstest" "$place" -c BASIC -i \
                <<<'CHAIN "T:FSTEST"'
            expect_stdout_has 'GOOD. TOOK'
        done
    done
}
