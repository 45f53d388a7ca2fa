REM Filled rectangles.
FOR frame%=1 TO 20
  FOR i%=1 TO 1000
    x%=i%*317 MOD 1280:y%=i%*191 MOD 960:GCOL i%+frame% AND 63
    RECTANGLE FILL x%-150,y%-100,300,200
  NEXT
  PROClook
NEXT
