/* A module is one block, with its variables inside it. */
SECTIONS {
    .module 0 : { *(.header) *(.text*) *(.rodata*) *(.data*) *(.bss*) *(COMMON) }
    /DISCARD/ : { *(*) }
}
