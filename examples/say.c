/* say LANGUAGE VOICE [none|markdown] <text >a.wav: speaks UTF-8 text, each line as soon as it arrives.
 *
 *     cc say.c -o say $(pkg-config --cflags --libs shengyun)
 *
 * For Opus voices, add -DWITH_OPUS and pkg-config's opus. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "map_file.h"
#include "shengyun.h"
#ifdef WITH_OPUS
#include <opus.h>
#endif

/* 16-bit mono at 16,000 Hz. The sizes at words 1 and 10 mean "until the pipe ends". */
static uint32_t wav[] = {0x46464952, 0x7FFFF024, 0x45564157, 0x20746D66, 16,        0x10001,
                         16000,      32000,      0x100002,   0x61746164, 0x7FFFF000};
static uint64_t written; /* bytes of samples */

static void fail(const char *what, const char *why) {
    fprintf(stderr, "say: %s: %s\n", what, why);
    exit(1);
}

static int32_t check(int32_t result, const char *what) {
    if (result < 0) fail(what, shengyun_error_text(result));
    return result;
}

/* Writes all the speech that the stream has. */
static void drain(shengyun_stream *stream) {
    int16_t samples[2048];
    shengyun_event event;
    do {
        int32_t count = check(shengyun_pull(stream, samples, 2048, &event), "speaking");
        if (count && !written) fwrite(wav, sizeof wav, 1, stdout);
        written += 2 * fwrite(samples, 2, count, stdout);
        if (event.kind == SHENGYUN_SKIPPED)
            fprintf(stderr, "say: cannot speak bytes %d to %d, not counting line ends\n",
                    (int)event.start + 1, (int)event.end);
    } while (event.kind != SHENGYUN_WAITING);
    if (fflush(stdout) || ferror(stdout)) fail("the output", "it cannot be written");
}

/* Gives 0 if the byte is refused. */
static int push_byte(shengyun_stream *stream, char byte) {
    int32_t taken;
    while (!(taken = shengyun_push(stream, &byte, 1))) drain(stream);
    return taken > 0;
}

int main(int argc, char **argv) {
    static shengyun_language language;
    static shengyun_voice voice;
    static char buffer[1 << 16];
    int32_t markup = argc != 4                      ? SHENGYUN_MARKUP_AUTO
                     : !strcmp(argv[3], "none")     ? SHENGYUN_MARKUP_NONE
                     : !strcmp(argv[3], "markdown") ? SHENGYUN_MARKUP_MARKDOWN
                                                    : SHENGYUN_MARKUP_AUTO;
    if (argc != 3 + (markup != SHENGYUN_MARKUP_AUTO))
        fail("usage", "say LANGUAGE VOICE [none|markdown] <text >a.wav");
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);

    struct mapped file = map_file(argv[1]);
    check(shengyun_open_language(&language, file.bytes, file.size, 0), argv[1]);
    drop_pages(file);
    file = map_file(argv[2]);
    check(shengyun_open_voice(&voice, file.bytes, file.size, 0), argv[2]);
    drop_pages(file);
#ifdef WITH_OPUS
    int needed = opus_decoder_get_size(1);
    check(shengyun_use_opus(&voice, malloc(needed), needed, opus_decoder_init, opus_decode_float),
          argv[2]);
#endif

    int32_t size = shengyun_stream_size(&voice) + 400000; /* with a cache */
    shengyun_stream *stream = (shengyun_stream *)malloc(size);
    check(shengyun_start(stream, size, &language, &voice), argv[2]);
    check(shengyun_set_markup(stream, markup), "the format");

    for (int next = 0, line = 1, is_damaged = 0; next != EOF;) {
        char byte = (char)(next = getchar());
        if (next == EOF || byte == '\n' || byte == '\r') {
            is_damaged |= shengyun_flush(stream) == SHENGYUN_BAD_TEXT;
            if (is_damaged)
                fprintf(stderr, "say: line %d: bytes that are not UTF-8 are left out\n", line);
            line += byte == '\n', is_damaged = 0;
            drain(stream);
        } else if (!push_byte(stream, byte)) {
            is_damaged = 1;
            push_byte(stream, byte); /* It may begin the character after a broken one. */
        }
    }
    if (ferror(stdin)) fail("the input", "it cannot be read");
    if (!written) fail("the input", "it has nothing to speak");

    /* A file, unlike a pipe, gets its true length. */
    if (written < wav[10] && can_rewind(stdout, sizeof wav + written)) {
        wav[1] = (wav[10] = (uint32_t)written) + 36;
        rewind(stdout);
        fwrite(wav, sizeof wav, 1, stdout);
    }
    if (fclose(stdout)) fail("the output", "it cannot be written");
    free(stream);
    return 0;
}
