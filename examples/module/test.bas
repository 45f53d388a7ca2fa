REM Tests the Roman module. An error ends the run with status 1.
PROCexpect("XIV", 14)
PROCexpect("MCMLXXXVII", 1987)
SYS "XRoman_Value", "Z" TO ;flags%
IF (flags% AND 1) = 0 THEN ERROR 1, "Z was accepted"
PRINT "Passed"
END

DEF PROCexpect(numeral$, wanted%)
SYS "Roman_Value", numeral$ TO value%
IF value% <> wanted% THEN ERROR 1, numeral$ + " gave " + STR$value%
ENDPROC
