# shellcheck shell=bash disable=SC2016
# OS_FSControl 11, 19, 53 and 54.
# shellcheck source=tests/support/riscos.sh
source "$TESTS/support/riscos.sh"

run_beside_a_disc() {
    mkdir -p files/inner host
    run --pack disc.adf files
    cat >prog,fd1
    cat >>prog,fd1 <<'BASIC'
DEF FNdirectory(which%,system$): LOCAL path%,path$,spare%,need%
SYS "OS_FSControl",54,0,which%,system$,,0 TO ,,,,,need%
SYS "OS_FSControl",54,buffer%,which%,system$,,-need% TO ,path%,,,,spare%: IF path%=0 THEN ="unset"
WHILE ?path%: path$+=CHR$?path%: path%+=1: ENDWHILE: =MID$(path$,INSTR(path$,"$"))+STRING$(ABS spare%,"?")
DEF FNsystem: LOCAL name$: SYS "OS_FSControl",37,"@",buffer%,,,256 TO ,,name$: =LEFT$(name$,INSTR(name$,":")-1)
BASIC
    run --timeout 10 --disc disc.adf -c HostFS prog,fd1
}

test_a_temporary_system_lasts_until_it_is_restored() {
    run_beside_a_disc <<'BASIC'
DIM buffer% 255,name% 99
FOR I%=1 TO 5: READ $name%: SYS "OS_FSControl",11,name% TO ,rest%,old%,special%
  PRINT $rest%;" ";old%<>-1;" ";: IF special% THEN PRINT $special%;" ";
  PRINT FNsystem;" ";: SYS "OS_FSControl",19: PRINT FNsystem
NEXT
DATA "file x:y","adfs:file","-ADFS#f-file","Path:file","Path#f:file"
SYS "OS_FSControl",11,"ADFS:": OSCLI "|": PRINT FNsystem
END
BASIC
    expect_stdout <<'END'
file x:y 0 HostFS HostFS
file -1 ADFS HostFS
file -1 f-file ADFS HostFS
Path:file 0 HostFS HostFS
Path#f:file 0 f:file HostFS HostFS
HostFS
END
}

test_any_systems_directories_are_read_and_set() {
    run_beside_a_disc <<'BASIC'
DIM buffer% 255
SYS "OS_FSControl",53,"$.inner",0,"ADFS": SYS "OS_FSControl",53,"$.host",2,"HostFS"
PRINT FNsystem;" ";FNdirectory(0,"ADFS");" ";FNdirectory(0,"HostFS");" ";FNdirectory(2,"HostFS");" ";FNdirectory(2,"ADFS")
SYS "OS_FSControl",53,0,0,"ADFS": SYS "OS_FSControl",53,0,2,"HostFS": PRINT FNdirectory(0,"ADFS");" ";FNdirectory(2,"HostFS")
PRINT FNdirectory(0,"Nowhere")
BASIC
    expect_stdout $'HostFS $.inner $ $.host unset\n$ unset'
    expect_error 'Filing system Nowhere not known'
}
