/* Puts the two files in flash. LANGUAGE and VOICE are their paths, in quotes. */
    .section .rodata.shengyun, "a"
    .global language_file, language_end, voice_file, voice_end
    .balign 4
language_file:
    .incbin LANGUAGE
language_end:
    .balign 4
voice_file:
    .incbin VOICE
voice_end:
