# shellcheck shell=bash
# ColourTrans and Draw in 256 colours, against Acorn's modules under the JIT.
need_modules Morris4/Messages OS_Core/{Colours,DrawMod}

heading Call 'Ours ms' "Acorn's ms" "x Acorn's"
while IFS='|' read -r name count call; do
    cat >program,fd1 <<END
MODE 28:DIM path% 71,style% 15:!style%=&10101:FOR i%=0 TO 17:READ path%!(4*i%):NEXT
DATA 2,9000,9000,6,300000,0,300000,300000,9000,200000,6,100000,150000,100000,50000,9000,9000,0
FOR i%=1 TO $count:SYS $call:NEXT:PRINT POINT(0,0)
END
    compare "$BRAZIL" program,fd1 :: "$BRAZIL" "${MODULES[@]}" program,fd1
    row "$name" "${TIMES[@]}" "$(ratio "${TIMES[1]}" "${TIMES[0]}")"
done <<'END'
SetGCOL|500000|&40743,i%*397<<8
Dithered|300000|&40743,i%*397<<8,,,&100
Fill|2000|&40702,path%
Stroke|500|&40704,path%,0,0,0,2000,style%
END
