# shellcheck shell=bash
# The handlers of dynamic areas.

test_a_handler_is_told_of_each_change_and_may_refuse() {
    cat >prog,fd1 <<'BASIC'
DIM code% 200, log% 999
FOR pass%=0 TO 2 STEP 2: P%=code%: [OPT pass%
.handler STMFD R13!,{R6,R14}
  LDR R6,next: STMIA R6!,{R0,R3,R4,R12}: STR R6,next
  LDR R6,most: CMP R0,#2: MOVEQ R3,R6
  LDR R6,refuse: CMP R6,R0: LDMNEFD R13!,{R6,PC}^
  LDR R0,why: LDMFD R13!,{R6,R14}: ORRS PC,R14,#1<<28
.next EQUD log%: .most EQUD &10000: .refuse EQUD -1: .why EQUD 0
.no EQUD 1: EQUS "No": EQUB 0: ALIGN
]: NEXT
SYS "OS_DynamicArea",0,-1,5000,-1,0,&10000,handler,-1,"Test" TO ,area%,,base%: PROCshow(0,0,0)
PROCchange(4096)
!most=5000: PROCchange(-3*4096)
!refuse=0: PROCchange(1): !why=no: PROCchange(1)
SYS "XOS_DynamicArea",0,-1,1,-1,0,&10000,handler,7,"Other" TO error%;flags%: PROCshow(error%,flags%,0)
!refuse=2: SYS "XOS_DynamicArea",1,area% TO error%;flags%: PROCshow(error%,flags%,0)
!refuse=-1: !most=&10000: SYS "OS_DynamicArea",1,area%: PROCshow(0,0,0)
SYS "OS_DynamicArea",3,6 TO ,left%: PRINT ;left%
END
DEF PROCchange(by%): SYS "XOS_ChangeDynamicArea",area%,by% TO error%,moved%;flags%: PROCshow(error%,flags%,moved%): ENDPROC
DEF PROCshow(error%,flags%,moved%)
FOR at%=log% TO !next-1 STEP 16: PRINT ;!at%;":";at%!4;",";at%!8;",";at%!12=base%;" ";: NEXT: !next=log%
PRINT ;moved%;: IF flags% AND 1 THEN PRINT " ";: SYS "OS_Write0",error%+4
PRINT: ENDPROC
BASIC
    run --timeout 10 prog,fd1
    expect_status 0
    expect_stdout <<'END'
0:8192,0,-1 1:8192,8192,-1 0
0:4096,8192,-1 1:4096,12288,-1 4096
2:12288,12288,-1 3:4096,8192,-1 4096 Memory cannot be moved
0:4096,8192,-1 0 Memory cannot be moved
0:4096,8192,-1 0 No
0:4096,0,0 0 No
2:8192,8192,-1 0 No
2:8192,8192,-1 3:8192,0,-1 0
-1
END
}
