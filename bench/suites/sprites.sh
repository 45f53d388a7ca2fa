# shellcheck shell=bash disable=SC2016
# OS_SpriteOp's plots of a masked sprite of 100 x 100 in 256 colours, against Acorn's SpriteExtend under the JIT.
need_modules Morris4/Messages OS_Core/{DrawMod,SprExtend}

heading Plot 'Ours ms' 'SpriteExtend ms' 'x SpriteExtend'
while IFS='|' read -r name call; do
    cat >program,fd1 <<END
MODE 28:DIM area% 30000,factors% 15,matrix% 23,table% 255:!area%=30000:area%!8=16:SYS "OS_SpriteOp",&109,area%
GCOL 3:CIRCLE FILL 100,100,90:SYS "OS_SpriteOp",&110,area%,"s",0,0,0,199,199 TO ,,sprite%
SYS "OS_SpriteOp",&21D,area%,sprite%:FOR i%=0 TO 255:table%?i%=255-i%:NEXT
!factors%=3:factors%!4=3:factors%!8=2:factors%!12=2
!matrix%=&DDB4:matrix%!4=&8000:matrix%!8=-&8000:matrix%!12=&DDB4:matrix%!16=100000:matrix%!20=50000
FOR i%=1 TO 5000:SYS "OS_SpriteOp",$call:NEXT
END
    compare "$BRAZIL" program,fd1 :: "$BRAZIL" "${MODULES[@]}" program,fd1
    row "$name" "${TIMES[@]}" "$(ratio "${TIMES[1]}" "${TIMES[0]}")"
done <<'END'
Translated|&234,area%,sprite%,i% MOD 999,300,8,0,table%
Scaled|&234,area%,sprite%,i% MOD 999,300,8,factors%,0
Turned|&238,area%,sprite%,0,0,8,matrix%,0
END
