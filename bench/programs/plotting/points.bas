REM A million points, each in a colour of its own.
FOR frame%=1 TO 4
  FOR y%=0 TO 958 STEP 2
    FOR x%=0 TO 1278 STEP 2
      GCOL (x% EOR y%)+frame% AND 63:POINT x%,y%
    NEXT
  NEXT
  PROClook
NEXT
