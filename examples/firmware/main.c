/* Speaks each line that arrives, with no operating system, heap or C library. */
#include "board.h"
#include "shengyun.h"

#ifndef STREAM_BYTES
#define STREAM_BYTES 100000 /* at least shengyun_stream_size(); `make firmware` sets it exactly */
#endif
#define BUFFER 512 /* samples, or 32 ms */

/* In flash; see data.S. */
extern const char language_file[], language_end[], voice_file[], voice_end[];

static shengyun_language language;
static shengyun_voice voice;
static uint64_t block[(STREAM_BYTES + 7) / 8];
static shengyun_stream *const stream = (shengyun_stream *)block;
static int16_t buffers[2][BUFFER];
static int32_t filling, filled;

static int32_t check(int32_t result) {
    if (result < 0) board_report(shengyun_error_text(result));
    return result;
}

/* One buffer is filled while the other is played. */
static void swap_buffers(void) {
    board_play(buffers[filling], filled);
    filling = !filling, filled = 0;
}

static void drain(void) {
    shengyun_event event;
    do {
        int32_t count = shengyun_pull(stream, buffers[filling] + filled, BUFFER - filled, &event);
        if (check(count) < 0) return;
        if (event.kind == SHENGYUN_SKIPPED) board_report("some text cannot be spoken");
        if ((filled += count) == BUFFER) swap_buffers();
    } while (event.kind != SHENGYUN_WAITING);
}

static int32_t push_byte(char byte) {
    int32_t taken;
    while (!(taken = shengyun_push(stream, &byte, 1))) drain();
    return taken;
}

int main(void) {
    if (check(shengyun_open_language(&language, language_file, language_end - language_file, 0)) ||
        check(shengyun_open_voice(&voice, voice_file, voice_end - voice_file, 0)) ||
        check(shengyun_start(stream, sizeof block, &language, &voice)))
        return 1;
    for (int next = 0; next >= 0;) {
        char byte = (char)(next = board_read());
        if (next < 0 || byte == '\n' || byte == '\r') {
            check(shengyun_flush(stream));
            drain();
            if (filled) swap_buffers();
        } else if (check(push_byte(byte)) < 0) {
            push_byte(byte); /* It may begin the character after a broken one. */
        }
    }
    return 0;
}
