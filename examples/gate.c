/* gate LANGUAGE VOICE NAME NUMBER: calls a passenger to a gate, and tells when to open it.
 *
 *     gate full.language default.voice 王先生 1208 | aplay -f S16_LE -r 16000
 *
 * The controls are calls and not tags, so nothing in NAME can act as one. */
#include <string.h>

#include "map_file.h"
#include "shengyun.h"

enum { OPEN_GATE = 1 }; /* The numbers of marks are the program's to choose. */
static shengyun_stream *stream;

static int32_t check(int32_t result) {
    if (result < 0) fprintf(stderr, "gate: %s\n", shengyun_error_text(result)), exit(1);
    return result;
}

/* Writes all the speech that the stream has, and acts on its events. */
static void drain(void) {
    int16_t samples[512];
    shengyun_event event;
    do {
        fwrite(samples, 2, check(shengyun_pull(stream, samples, 512, &event)), stdout);
        if (event.kind == SHENGYUN_MARK && shengyun_mark_number(stream) == OPEN_GATE)
            fprintf(stderr, "gate: open at %.2f s\n", event.start_time / 16000.0);
        if (event.kind == SHENGYUN_SKIPPED) fputs("gate: some text cannot be spoken\n", stderr);
    } while (event.kind != SHENGYUN_WAITING);
}

static void push_text(const char *text) {
    while (*(text += check(shengyun_push(stream, text, (int32_t)strlen(text))))) drain();
}

static void push_control(int32_t kind, int32_t number, float amount) {
    shengyun_control control = {kind, number, amount};
    while (!check(shengyun_push_control(stream, &control))) drain();
}

int main(int argc, char **argv) {
    static shengyun_language language;
    static shengyun_voice voice;
    if (argc != 5) return fputs("usage: gate LANGUAGE VOICE NAME NUMBER >a.raw\n", stderr), 1;
    struct mapped language_file = map_file(argv[1]), voice_file = map_file(argv[2]);
    check(shengyun_open_language(&language, language_file.bytes, language_file.size, 0));
    check(shengyun_open_voice(&voice, voice_file.bytes, voice_file.size, 0));
    int32_t size = shengyun_stream_size(&voice);
    stream = (shengyun_stream *)malloc(size);
    check(shengyun_start(stream, size, &language, &voice));
    check(shengyun_set_markup(stream, SHENGYUN_MARKUP_NONE));

    push_text(argv[3]);
    push_text("，您的号码是");
    push_control(SHENGYUN_CONTROL_SAY_AS, SHENGYUN_SAY_AS_CHARACTERS, 0);
    push_text(argv[4]);
    push_control(SHENGYUN_CONTROL_SAY_AS, SHENGYUN_SAY_AS_AUTO, 0);
    push_control(SHENGYUN_CONTROL_PAUSE, 0, 0.5f);
    push_control(SHENGYUN_CONTROL_MARK, OPEN_GATE, 0);
    push_text("请通行。");
    check(shengyun_flush(stream));
    drain();
    free(stream);
    return fclose(stdout) != 0;
}
