# shellcheck shell=bash
# Our monitor and MOS calls against Acorn's ROM. docs/80186.md lists the differences that these sequences avoid or
# even out.
# shellcheck source=tests/support/transcripts.sh
source "$TESTS/support/transcripts.sh"

# compare_with_the_rom LEAST_LINES [SED_SCRIPT]
compare_with_the_rom() {
    local even="s/^Syntax.*/Bad command/; ${2:-}"
    transcript acorn "$even" --cpu 80186 --client-rom "$BRAZIL_CORPUS/BIOS.rom"
    transcript ours "$even" --cpu 80186
    expect_same_transcripts "$1"
}

# --- The monitor

one_command() {
    local segment start end
    pick "" "" 2000: "3000: " 12000: && segment=$R
    random 0x80 && printf -v start %X $((2 * R))
    random 0x20 && printf -v end %x $((16#$start + 2 * R + 2))
    random 9
    case $R in
    0 | 1) pick "$start $end" "$start $end 5" "$end $start" "$start" "FFE8 0" "${start}x" && echo "D $segment$R" ;;
    2 | 3) pick 41 0042 4241 7C07 C141 123456 "" "1 2" && echo "f $segment$start $end $R" ;;
    4 | 5) pick '"A"' '"b"' '"|G||"' '"|!A"' '"B" x' '""' '"A' A '"|"' && echo " *SR $segment$start $end $R" ;;
    6) pick R w Read W x "" && echo "TFER 20$((${#end} + 10)) $segment$start $end $R" ;;
    7) pick MON nosuch "SR 0" "F" "TFER 1" "S" "|x" "" && echo "$R" ;;
    8) pick 1 2b 345 x && printf 'S %s\n%s\e\nD %s\n' "$segment$start" "$R" "$start $start" ;;
    esac
}

test_monitor_commands() {
    need_corpus BIOS.rom
    {
        printf '%s\n' 'F 3000:0 0 0' 'F 2000:0 0 0'
        for _ in {1..1500}; do one_command; done
    } >"$SCRATCH/keys"
    # The lines of *S are drawn differently, and the ROM's ends with an error.
    compare_with_the_rom 3000 '/\x08|\x1F|^Escape/d'
}

# --- MOS calls

# Makes each call with known registers and carry; then shows them and a sum of the buffer, or the error.
CALLER='
%define ORIGIN 6100h ; the ROM runs from a copy of itself, lower down
%include "mos186.inc"
BUFFER  equ 5000h
BLOCK   equ 5F00h
HANDLES equ 6000h
RESUME  equ 6010h
%macro  try 4 ; interrupt, AX, BX, carry
        mov word [RESUME], %%next
        %defstr %%name %1 %2 %3 %4
        pusha
        mov si, %%text
        call print_line
        popa
        jmp %%call
%%text: db %%name, 0
%%call:
        mov ax, %2
        mov bx, %3
        call prepare
        %4
        int %1
        mov ah, 0 ; what the manual leaves undefined is cleared
        %if %1 == OSCLI
        call prepare
        %endif
        %if %1 == OSFIND
        %if %2 == 0
        mov al, 0
        %endif
        %endif
        %if %1 == OSBYTE
        %if %2 < 80h
        clc
        %endif
        %elif %1 != OSBGET && %1 != OSGBPB && %1 != OSRDCH
        clc
        %endif
        call report
%%next:
%endmacro
%macro  block 1+
        jmp %%copy
%%data: %1
%%copy: mov si, %%data
        mov di, BLOCK
        mov cx, %%copy - %%data
        rep movsb
%endmacro
        cld
        xor ax, ax
        mov ds, ax
        mov word [ERROR_HANDLER], failed
        mov [ERROR_HANDLER + 2], cs
        mov es, ax
        mov ss, ax
        mov sp, 4F00h
        jmp calls
prepare: mov cx, 1111h
        mov dx, 2222h
        mov si, 3333h
        mov di, 4444h
        mov bp, 5555h
        ret
report: pushf
        show ax
        show bx
        add cx, dx
        add cx, si
        add cx, di
        add cx, bp
        show cx
        popf
        show_carry
        pusha
        mov si, BUFFER
        xor dx, dx
.sum:   lodsw
        rol dx, 3
        add dx, ax
        cmp si, HANDLES
        jb .sum
        call print_hex
        popa
        ret
failed: mov sp, 4F00h
        sti
        lds si, [ERROR_POINTER]
        lodsb
        mov ah, 0
        show ax
        call print_line
        push cs
        pop ds
        jmp [RESUME]
name0:  db "one", 13
name1:  db "two", 13
name2:  db "three", 13
absent: db "absent", 13
fx:     db " *fx 1,7", 13
fill:   db "F 0:5100 5110 4142", 13
bad:    db "nosuch", 13
calls:
'

open_slot() {
    local modes=(40h 80h 0C0h)
    printf '%s\n' "try OSFIND, ${modes[$1]}, name$1, clc" "mov [HANDLES + $1 + 1], al"
}

# Slot 0 is open for input, 1 for output and 2 for update. Slot 3 has a handle that is not open.
one_call() {
    local carry slot size x y
    pick stc clc && carry=$R
    random 4 && slot=$R
    pick 0 1 7 300 1024 && size=$R
    random 256 && x=$R
    random 256 && y=$R
    local handle="[HANDLES + $slot]"
    random 13
    case $R in
    0) pick OSWRCH OSASCI OSNEWL && echo "try $R, $((x % 3 ? 65 + y % 26 : 13)), $x, $carry" ;;
    1) echo "try OSRDCH, 0, $x, $carry" && echo -n k >>"$SCRATCH/typing" ;;
    2) pick fx fill absent bad && echo "try OSCLI, 0, $R, $carry" ;;
    3) pick 0 1 7Ah 7Eh 82h 83h 84h 85h 0F1h && echo "try OSBYTE, $R, $((x << 8 | y)), $carry" ;;
    4) pick 0Ah 0Bh 0Dh 70h && echo "try OSWORD, $R, BUFFER + $x, $carry" ;;
    5) pick "" "Ab 1" $'xy\x7FZ' && echo "$R" >>"$SCRATCH/typing" && printf '%s\n' 'block dw BUFFER, 2014h, 5Ah' "try OSWORD, 0, BLOCK, $carry" ;;
    6) pick 0 1 2 3 6 7 && printf '%s\n' "block dw 10Dh, 1900h + $x, 0, BUFFER + $y, 0, $((R > 1 ? 256 : size + 1)), $R" "try OSWORD, 0FAh, BLOCK, $carry" ;;
    7)
        if ((slot == 3)); then
            echo "try OSFIND, 40h, absent, $carry"
        else
            echo "try OSFIND, 0, $handle, $carry" && open_slot "$slot"
        fi
        ;;
    8) echo "try OSBGET, 0, $handle, $carry" ;;
    9) echo "try OSBPUT, $((x)), $handle, $carry" ;;
    10) pick 0 1 2 && printf '%s\n' "block dd $size" "mov ax, $handle" "mov al, $R" "try OSARGS, ax, BLOCK, $carry" ;;
    11 | 12)
        pick 1 2 3 4 3 4 5 6 7 8
        printf '%s\n' "block dd BUFFER << 8, $((R == 8 ? 2 : size)) << 8, $((R == 8 ? 0 : 300)) << 8, 0" "mov al, [HANDLES + $slot + 1]" \
            "mov [BLOCK], al" "try OSGBPB, $R, BLOCK, $carry"
        ;;
    esac
}

test_mos_calls() {
    need_corpus BIOS.rom
    seq 1000 | head -c 1502 | tee one >three
    : >"$SCRATCH/typing"
    {
        echo "$CALLER"
        for slot in 0 1 2; do open_slot $slot; done
        echo 'mov byte [HANDLES + 4], 30h'
        for _ in {1..400}; do one_call; done
        printf '%s\n' 'try OSFIND, 0, 0, clc' 'star "MON"'
    } >"$SCRATCH/program.asm"
    nasm -I "$TESTS/guest/" -o program "$SCRATCH/program.asm"
    printf '%s\n' 'F 0:5000 6100 0' 'load program 6100' 'GO 0:6100' | cat - "$SCRATCH/typing" >"$SCRATCH/keys"
    # Each call is one line.
    compare_with_the_rom 400 ':a; /^OS/!b; N; /\n[0-9A-F]{4}$/{s/\n/ /; ba}; P; D'
}

# DS:BX is the block, and the data's address has a segment of its own. ES is neither.
test_osgbpb_outside_segment_0() {
    need_corpus BIOS.rom
    seq 1000 >one
    {
        cat <<'END'
%define ORIGIN 6100h
%include "mos186.inc"
%macro  gbpb 2 ; action, the data's segment
        mov bx, 2000h
        mov ds, bx
        mov word [101h], 500h
        mov word [103h], %2
        mov word [105h], 4
        mov word [109h], 2
        mov ax, %1
        call transfer
        mov ax, %2
        mov es, ax
        show [es:500h]
        show [es:502h]
%endmacro
        mov al, 0C0h
        mov bx, name
        int OSFIND
        mov bx, 2000h
        mov ds, bx
        mov [100h], al
        jmp calls
transfer: mov bx, 4000h
        mov es, bx
        mov bx, 100h
        int OSGBPB
        show_carry
%assign at 101h
%rep 6
        show [at]
%assign at at + 2
%endrep
        ret
name:   db "one", 13
calls:
END
        for action in 3 4 1 2 3 5 6 7 8; do printf "gbpb $action, %s\n" 2000h 3000h; done
        printf '%s\n' 'push cs' 'pop ds' 'star "MON"'
    } >"$SCRATCH/program.asm"
    nasm -I "$TESTS/guest/" -o program "$SCRATCH/program.asm"
    printf '%s\n' 'F 2000:0 0 0' 'F 3000:0 0 0' 'load program 6100' 'GO 0:6100' >"$SCRATCH/keys"
    compare_with_the_rom 160
}
