/* An Absolute file. Its zeroed data is part of it, since nothing clears that at run time. */
SECTIONS {
    . = 0x8000;
    .image : {
        *(.text.start)
        c_code_start = .;
        *(.text .text.*)
        c_code_end = .;
        *(.other_language .vectors)
        languages_start = .;
        *(.languages)
        languages_end = .;
        constructors_start = .;
        *(.ctors .init_array)
        destructors_start = .;
        *(.dtors .fini_array)
        destructors_end = .;
        *(.rodata*)
        . = ALIGN(4096);
        *(.data* .bss* COMMON)
        . = ALIGN(8);
    }
    _end = .;
}
