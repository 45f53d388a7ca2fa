# shellcheck shell=bash
# What the machine says of itself.
# shellcheck source=tests/support/riscos.sh
source "$TESTS/support/riscos.sh"

test_the_version_follows_the_system_and_the_features_the_processor() {
    cat >ask,fd1 <<'END'
*Set Later yes
*RMEnsure UtilityModule 3.5 Set Later no
*Set Cache yes
*RMEnsure ARM3Support 1.09 Set Cache no
*Echo <Later> <Cache>
SYS "XOS_Byte",0,0 TO error%:SYS "OS_Write0",error%+4
SYS "OS_PlatformFeatures",0,1 TO features%,delay%
SYS "XOS_Memory",6 TO ;memory%
PRINT " ";~INKEY(-256);" ";~features%;" ";delay%;" ";memory% AND 1
END
    run ask,fd1
    expect_stdout $'yes yes\nRISC OS 3.70 (brazil) A7 110 0 0'
    run --cpu arm3 ask,fd1
    expect_stdout $'yes yes\nRISC OS 3.70 (brazil) A7 10 0 0'
    run --os riscos3.1 ask,fd1
    expect_stdout $'no yes\nRISC OS 3.11 (brazil) A4 10 0 1'
    run --cpu arm2 --os riscos3.1 ask,fd1
    expect_stdout $'no no\nRISC OS 3.11 (brazil) A4 810 0 1'
}

test_the_identity_register_tells_armv4_from_an_arm3() {
    riscos_program prog,ff8 <<<'swi 0x16; mrc p15, 0, r5, c0, c0; teqp pc, #0; nop; hex r5; exit'
    run prog,ff8
    expect_stdout ' 41010300'
    run --cpu arm3 prog,ff8
    expect_stdout ' 41560300'
}

test_the_kernel_describes_its_stacks_its_memory_and_the_cache() {
    cat >ask,fd1 <<'END'
DIM b% 8191
SYS "OS_ReadSysInfo",6,0,16 TO ,,top%
!b%=16:b%!4=15:b%!8=-1:b%!16=1:b%!20=1:b%!24=1
SYS "OS_ReadSysInfo",6,b%,b%+16
PRINT ;~top%;" ";~b%!16;" ";b%!20;" ";b%!24
b%!4=&9004:SYS "OS_Memory",&2A00,b%,1
PRINT ;~!b%;" ";~b%!8
b%!4=&1B00000:SYS "XOS_Memory",&2A00,b%,1 TO error%:SYS "OS_Write0",error%+4:PRINT
SYS "OS_ReadMemMapInfo" TO ,pages%
SYS "OS_Memory",&108 TO ,ram%,size%
SYS "OS_Memory",&208 TO ,video%
PRINT ;ram%-pages%;" ";size%;" ";video%
SYS "OS_Memory",6 TO ,bytes%
SYS "OS_Memory",7,b%
PRINT ;bytes%;" ";~b%?4;" ";~b%?&D80;" ";~b%?&1C00
SYS "OS_MMUControl",0,0,NOT 4 TO ,old%,new%
PRINT ;old%;" ";new%
*Cache
END
    run ask,fd1
    expect_stdout <<'END'
1C08000 1C08000 0 1
9 9004
Bad address
0 4096 0
8192 99 88 BB
5 1
Cache is off
END
}

# RISC OS 3.1's module programs an ARM3's CP15, and 3.7's calls OS_MMUControl.
test_acorns_cache_modules_work_on_the_default_processor() {
    need_corpus riscos/riscos310.rom riscos/modules/Morris/ARM,ffa
    run --module "$BRAZIL_CORPUS/riscos/riscos310.rom/ARM3Support" -c 'Cache Off' -c Cache
    expect_stdout 'Cache off'
    run --module "$BRAZIL_CORPUS/riscos/modules/Morris/ARM,ffa" -c 'ARM:Cache Off' -c ARM3Support:Cache
    expect_stdout 'Cache is off'
}

# A program for RISC OS 3.1 may ask for the versions in its ROM.
test_no_module_is_older_than_risc_os_3_1s() {
    commands 'RMEnsure Debugger 1.39' 'RMEnsure ScreenBlanker 2.15' 'RMEnsure SoundChannels 1.27' \
        'RMEnsure SoundDMA 1.20' 'RMEnsure SoundScheduler 1.17' 'RMEnsure BufferManager 0.22' \
        'RMEnsure Portable 0.29' 'RMEnsure Podule 1.26' 'RMEnsure TerritoryManager 0.13' \
        'RMEnsure MessageTrans 0.23' 'RMEnsure ResourceFS 0.14' 'RMEnsure FileSwitch 2.08' 'RMEnsure Obey 0.29'
    expect_status 0
}

# A BASIC cruncher turns such names into numbers, so without them its output differs from a real machine's.
test_the_swis_of_absent_rom_modules_have_their_names() {
    cat >ask,fd1 <<'END'
SYS "OS_SWINumberFromString",,"TaskManager_TaskNameFromHandle" TO a%
SYS "OS_SWINumberFromString",,"XNetPrint_ListServers" TO b%
PRINT ;~a%;" ";~b%
END
    run ask,fd1
    expect_stdout '42680 60207'
}

test_the_systems_texts_its_cmos_ram_and_its_type_of_mouse() {
    cat >ask,fd1 <<'END'
DIM b% 63
FOR I%=0 TO 7: SYS "OS_ReadSysInfo",9,I% TO text%: IF text% THEN PRINT ;I%;" ";: SYS "OS_Write0",text%: PRINT
NEXT
!b%=&04030201: SYS "OS_NVMemory",4,30,b%,4: SYS "OS_NVMemory",2,31,9: SYS "OS_NVMemory",3,30,b%+4,4
SYS "OS_NVMemory",0 TO ,size%: SYS "OS_NVMemory",1,33 TO ,,byte%: SYS "OS_Byte",161,31 TO ,,same%
SYS "XOS_NVMemory",3,255,b%,2 TO ;flags%: PRINT ;size%;" ";~b%!4;" ";byte%;" ";same%;" ";flags% AND 1
P%=b%: [OPT 2:.told EQUD 0:EQUD 0:.driver STMIA R12,{R0,R1}:MOV PC,R14:]
SYS "OS_Claim",&26,driver,told: SYS "OS_Pointer",0 TO old%: SYS "OS_Pointer",1,2: SYS "OS_Pointer",0 TO new%
SYS "OS_Release",&26,driver,told: SYS "OS_ResyncTime": PRINT ;old%;" ";new%;" ";!told;" ";told!4
END
    run --timeout 10 ask,fd1
    expect_stdout <<'END'
0 RISC OS 3.70
6 RISC OS 3.70 (brazil)
7 brazil
256 4030901 4 9 1
0 2 2 2
END
}
