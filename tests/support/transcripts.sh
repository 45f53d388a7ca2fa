# shellcheck shell=bash
# For tests that give the same seeded commands or calls to our system and to Acorn's. $SEED chooses another sequence.

STATE=${SEED:-1}

# random LIMIT: sets R to a number below it.
random() {
    STATE=$(((STATE * 1103515245 + 12345) % 2 ** 31))
    R=$(((STATE >> 8) % $1))
}

# pick CHOICE...: sets R to one of them.
pick() {
    random $#
    R=${*:R+1:1}
}

# random_hex BASE SPAN: sets R to a number from BASE on, in hex.
random_hex() {
    random "$2"
    printf -v R %X $(($1 + R))
}

# instruction_words FILE COUNT SET: seeded words, in the sets that tests/guest/instructions,fd1 describes.
instruction_words() {
    printf '%s\n' "$1" "$2" "$3" "${SEED:-1}" | "$BRAZIL" --timeout 60 "$TESTS/guest/instructions,fd1" >/dev/null
    mv "$1"* "$SCRATCH/words" && mv "$SCRATCH/words" "$1"
}

# transcript NAME SED_SCRIPT OPTION...: types $SCRATCH/keys, in a copy of the current directory called NAME. The
# screen, less the banner, empty lines and trailing spaces, goes through the script to $SCRATCH/NAME.txt.
transcript() {
    cp -r . "$SCRATCH/$1"
    run --timeout 60 --deterministic --vdu raw --root "$SCRATCH/$1" "${@:3}" <"$SCRATCH/keys"
    tr -d '\r\0' <"$SCRATCH/stdout" | LC_ALL=C sed -E "$2" | LC_ALL=C sed -E 's/ +$//; /^$/d' | tail -n +2 >"$SCRATCH/$1.txt"
    tail -n 20 "$SCRATCH/$1.txt" >"$SCRATCH/stdout"
    expect_status 0
}

# expect_same_transcripts LEAST_LINES: of "acorn" and "ours"; and the same files afterwards.
expect_same_transcripts() {
    [ "$(wc -l <"$SCRATCH/acorn.txt")" -ge "$1" ] || fail "Acorn's transcript is too short"
    : >"$SCRATCH/stdout"
    diff -a -U4 "$SCRATCH"/{acorn,ours}.txt >"$SCRATCH/stdout" || fail "the screens differ"
    diff -r "$SCRATCH"/{acorn,ours} >"$SCRATCH/stdout" || fail "the files differ"
}
