# shellcheck shell=bash disable=SC2016
# PLOT from BASIC in 640 x 480 with 256 colours, against Matrix Brandy.
need brandy
export SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy

# Each frame is read back with POINT, so that every pixel is really drawn. Brandy is spared showing them.
start='MODE 28:OFF:result=0:IF INKEY(-256)<>&A7 THEN *Refresh Off'
finish='file%=OPENOUT "result":BPUT#file%,STR$(result):CLOSE#file%
END
DEF PROClook
FOR look%=8 TO 952 STEP 16:result-=POINT(look%,look%)>0:NEXT
ENDPROC'

ratios=()
heading Program 'Ours ms' 'Brandy ms' 'x Brandy'
for source in "$BENCH"/programs/plotting/*.bas; do
    { echo "$start"; cat "$source"; echo "$finish"; } >program.bas
    "$BRAZIL" --tokenise program.bas program,ffb
    "$BRAZIL" program,ffb >/dev/null
    ours=$(cat result*) && rm result*
    compare "$BRAZIL" --root "$(mktemp -d -p .)" program,ffb :: brandy -size 16M -quit program.bas 2>messages
    # The edges of shapes differ, so the counts of coloured points need only be near.
    awk -v ours="$ours" '{ exit ours == 0 || ($1 - ours) ^ 2 > (ours / 10) ^ 2 }' result ||
        die "we coloured $ours points, and Brandy $(cat result)"
    rm result
    ratios+=("$(ratio "${TIMES[1]}" "${TIMES[0]}")")
    row "$(basename "$source" .bas)" "${TIMES[@]}" "${ratios[-1]}"
done
row 'Geometric mean' '' '' "$(geometric_mean "${ratios[@]}")"
