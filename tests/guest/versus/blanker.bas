PROCbegin
PROCwait(1):SYS "OS_ReadMonotonicTime" TO !epoch:PROCrestart("ScreenBlanker"):!log%=0:due%=0
REM The two take different times over their work, so each call is chosen first, and made at a fixed time
REM that is clear of the module's own steps. Only the service calls that come between are timed.
FOR round%=1 TO 600
  due%+=FNany("4|7|30|100|250|600"):line$="":shown$="-xxxx":r%()=0,1,2,3,4,5,6,7
  CASE RND(8) OF
  WHEN 1:r%(0)=FNany("0|1|-1|8")
  WHEN 2,3:r%()=2,RND(150)-1,RND(150)-1,RND(4)-1,RND(99),5,6,7:shown$="-----xxx"
  WHEN 4:r%(0)=3:r%(1)=FNany("0|1|499|519|520|777"):shown$="--xxx"
  WHEN 5:r%(0)=4
  WHEN 6:line$="BlankTime"
  OTHERWISE:line$="BlankTime "+FNword("W|O|o|o|-w|-O|OW|W6|X|-|7|")+" "+FNword("0|1|6|8o|9 9|&10|16_A|262144|262145|3x||")
  ENDCASE
  WHILE due% MOD 20<2 OR due% MOD 20>15:due%+=1:ENDWHILE
  SYS "OS_ReadMonotonicTime" TO now%:!timed=TRUE:PROCwait(!epoch+due%-now%):!timed=FALSE
  PRINT "at ";due%;" blank ";FNis_blank;" ";
  IF line$="" THEN PROCcall("ScreenBlanker_Control",shown$) ELSE PROCcommand(line$)
NEXT
PROCcommand("BlankTime O 0")
PROCend

DEF FNis_blank:LOCAL state%:SYS "OS_CallAVector",-1,,,,6,,,,,&23 TO state%:=state%
