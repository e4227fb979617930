/* FLASH_AT and RAM_AT are the emulated board's. No variable starts as other than zero. */
MEMORY {
    flash (rx) : ORIGIN = FLASH_AT, LENGTH = 4M
    ram (rw) : ORIGIN = RAM_AT, LENGTH = 256K
}
ENTRY(reset)
SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) *(.srodata*) } > flash
    .stack (NOLOAD) : { stack_bottom = .; . += 16K; stack_top = .; } > ram
    .bss (NOLOAD) : ALIGN(8) { ram_start = .; *(.bss* .sbss*) . = ALIGN(4); ram_end = .; } > ram
    /DISCARD/ : { *(.ARM.exidx*) *(.eh_frame*) }
}
