; The 6502 routine under test, for ca65.
        .export multiply, product

        .zeropage
product: .res 2

        .code
        rts                     ; run as a program, it does nothing

; In: A and X. Out: their product, at `product`. Keeps Y.
.proc multiply
        stx product + 1
        sta product
        lda #0
        ldx #8
        lsr product
next:   bcc shift
        clc
        adc product + 1
shift:  ror a
        ror product
        dex
        bne next
        sta product + 1
        rts
.endproc
