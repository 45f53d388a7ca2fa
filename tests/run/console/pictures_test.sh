# shellcheck shell=bash
# A sprite file as PROGRAM, and the guest's screen as a picture.

export COLORTERM=truecolor BRAZIL_GRAPHICS=

# sprites FILE: assembles a file of the sprites on standard input. Each is `sprite NAME, WORDS, ROWS, LAST_BIT,
# MODE`, any palette, `image`, its words, `mask` and its words if a last argument is 1, and `end`.
sprites() {
    local text
    text=$(cat)
    assemble_arm "$1" <<END
        .macro  sprite name, words, rows, last_bit, mode, masked=0
1:      .word   4f - 1b
5:      .ascii  "\name"
        .fill   12 - (. - 5b)
        .word   \words - 1, \rows - 1, 0, \last_bit, 2f - 1b
        .if     \masked
        .word   3f - 1b, \mode
        .else
        .word   2f - 1b, \mode
        .endif
        .endm
0:      .word   $(grep -c '^ *sprite' <<<"$text"), 16, 9f - 0b + 4
$(sed 's/^ *image/2: .word/; s/^ *mask/3: .word/; s/^ *end/4:/' <<<"$text")
9:
END
}

two_sprites() {
    sprites "$1" <<'END'
        sprite  flag, 1, 2, 5, 19, 1
        .word   0x10, 0x10, 0x33221110, 0x33221110, 0, 0, 0, 0
        image   0x05, 0x00
        mask    0x0F, 0x03
        end
        sprite  Wide, 1, 1, 11, 12
        image   0xB
        end
END
}

# The width, the height, the depth and the kind of colour.
png_header() { od -An -tu1 -j16 -N10 "$1" | awk '{print $3 * 256 + $4, $7 * 256 + $8, $9, $10}'; }

test_in_a_pipe_the_sprites_are_listed() {
    local listing=$'flag         3 x 2, 4 colours, MODE 19, palette, mask\nWide         3 x 1, 16 colours, MODE 12'
    two_sprites icons,ff9
    cp icons,ff9 bare
    { cat icons,ff9; head -c 100 /dev/zero; } >padded
    for arguments in icons,ff9 bare padded icons '--list icons,ff9' '--list bare'; do
        # shellcheck disable=SC2086
        run $arguments
        expect_status 0
        expect_stdout "$listing"
    done
    run icons,ff9 'w*'
    expect_stdout "${listing#*$'\n'}"
}

test_options_may_follow_a_picture_or_a_disc_but_not_a_program() {
    two_sprites icons,ff9
    run icons,ff9 --screenshot flag.png flag
    expect_status 0
    expect_equal "$(png_header flag.png)" "3 2 8 6"
    mkdir disc
    printf 'words\r' >disc/TEXT
    "$BRAZIL" --pack disc.ssd disc
    run disc.ssd --screenshot=disc.png TYPE TEXT
    expect_stdout words
    expect_equal "$(png_header disc.png | cut -d' ' -f1,2)" "640 512"
    # shellcheck disable=SC2016
    echo 'SYS "OS_GetEnv" TO line$:PRINT MID$(line$,INSTR(line$,"--"))' >show.bas
    run show.bas --screenshot kept.png
    expect_stdout "--screenshot kept.png"
    [ ! -e kept.png ] || fail "the program's argument was taken for an option"
}

test_a_screenshot_has_the_size_of_the_sprite() {
    two_sprites icons,ff9
    run --screenshot flag.png icons,ff9 FLAG
    expect_status 0
    expect_stdout ""
    expect_equal "$(png_header flag.png)" "3 2 8 6"
    run --screenshot wide.png icons,ff9 wide
    expect_equal "$(png_header wide.png)" "3 2 8 2" # MODE 12's pixels are tall
    run --screenshot both.png icons,ff9
    expect_equal "$(png_header both.png)" "14 2 8 6"
    run --screenshot none.png icons,ff9 flag banner
    expect_status 2
    expect_stderr "brazil: icons,ff9 has no sprite called banner: --list gives their names"
    [ ! -e none.png ] || fail "a picture was written"
}

test_half_blocks_show_the_palette_the_mask_and_the_shape() {
    two_sprites icons,ff9
    run --vdu ansi icons,ff9 flag
    expect_stdout $'\e[38;2;17;34;51m\e[48;2;0;0;0m▀\e[49m▀ \e[0m\r'
    run --vdu ansi icons,ff9 wide # in the desktop's colours, and twice as tall
    expect_stdout $'\e[48;2;221;0;0m \e[48;2;255;255;255m  \e[0m\r'
}

test_the_kinds_of_true_colour() {
    while read -r mode last_bit pixel colour; do
        printf 'sprite s, 1, 2, %s, %s\nimage %s, %s\nend\n' "$last_bit" "$mode" "$pixel" "$pixel" | sprites s,ff9
        run --vdu ansi s,ff9
        expect_stdout $'\e[48;2;'"$colour"$'m \e[0m\r'
    done <<'END'
0x281680B5 15 0x401F 255;0;132
0x301680B5 31 0x030201 1;2;3
0x381680B5 31 0x8000FF00 127;0;127
0x401680B5 23 0x030201 1;2;3
0x501680B5 15 0x07E0 0;255;0
0x7860C051 31 0xFF030201 3;2;1
0x79008051 15 0xF321 17;34;51
END
}

test_a_sprite_in_an_archive_or_on_a_disc() {
    mkdir in
    two_sprites in/icons,ff9
    run --pack disc.adf in
    tar cf all.tar -C in icons,ff9
    for arguments in 'disc.adf icons' disc.adf/icons 'all.tar icons'; do
        # shellcheck disable=SC2086
        run $arguments wide
        expect_stdout "Wide         3 x 1, 16 colours, MODE 12"
    done
}

test_damage_is_named_and_the_rest_is_kept() {
    two_sprites icons,ff9
    head -c -2 icons,ff9 >short,ff9
    run --screenshot short.png short,ff9
    expect_status 2
    expect_stderr "brazil: short,ff9 is cut short after 1 whole sprite"
    expect_equal "$(png_header short.png)" "3 2 8 6"
    printf 'sprite big, 1, 9999, 31, 12\nimage 0\nend\n' | sprites big,ff9
    run big,ff9
    expect_stderr "brazil: big,ff9: the sprite big is damaged: its header does not fit its contents"
    printf 'sprite jpeg, 1, 1, 31, 0x481680B5\nimage 0\nend\n' | sprites jpeg,ff9
    run jpeg,ff9
    expect_status 2
    expect_stderr_has "such as JPEG or YCbCr (its mode word is &481680B5)"
}

test_the_variable_chooses_the_graphics_of_the_screen() {
    printf 'MODE 1:PRINT "text"\n' >text,fd1
    printf 'MODE 1:GCOL 1:RECTANGLE FILL 0,0,640,512\n' >box,fd1
    BRAZIL_GRAPHICS=sixel run --vdu ansi --deterministic box,fd1
    expect_stdout_has $'\eP0;1q"1;1;640;512#0;2;0;0;0#1;2;100;0;0#0!640~$-'
    BRAZIL_GRAPHICS=kitty run --vdu ansi --deterministic box,fd1
    expect_stdout_has $'\e_Ga=T,f=100,q=2,m='
    BRAZIL_GRAPHICS=sixel run --vdu ansi --deterministic text,fd1
    expect_stdout_has text
    BRAZIL_GRAPHICS=regis run --vdu ansi box,fd1
    expect_status 2
    expect_stderr "brazil: BRAZIL_GRAPHICS must be sixel, kitty or blocks, not 'regis'"
}
