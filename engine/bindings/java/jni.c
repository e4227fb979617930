/* The native methods of shengyun.Speaker. It declares the little of JNI that it uses, so that it
 * builds with no JDK or NDK. */
#include "shengyun.h"

typedef void *object;
typedef void *const *const *environment; /* points at JNI's table of functions */
enum { NEW_STRING_UTF = 167, GET_DIRECT_BUFFER_ADDRESS = 230 }; /* places in that table */

#define NATIVE(result, name, ...)                 \
    __attribute__((visibility("default"))) result \
        Java_shengyun_Speaker_##name(environment env, object type, __VA_ARGS__)
#define AT(buffer) address(env, buffer)

static void *address(environment env, object buffer) {
    return buffer ? ((void *(*)(environment, object))(*env)[GET_DIRECT_BUFFER_ADDRESS])(env, buffer)
                  : 0;
}

NATIVE(object, text, int32_t code) {
    const char *text = code > 0 ? shengyun_version() : shengyun_error_text(code);
    return ((object(*)(environment, const char *))(*env)[NEW_STRING_UTF])(env, text);
}
NATIVE(int32_t, openLanguage, object language, object file, int32_t size) {
    return shengyun_open_language(AT(language), AT(file), size, 0);
}
NATIVE(int32_t, openVoice, object voice, object file, int32_t size) {
    return shengyun_open_voice(AT(voice), AT(file), size, 0);
}
NATIVE(int32_t, lexiconSize, object text, int32_t size) {
    return shengyun_lexicon_size(AT(text), size);
}
NATIVE(int32_t, openLexicon, object lexicon, int32_t size, object language, object text,
       int32_t text_size, object line) {
    return shengyun_open_lexicon(AT(lexicon), size, AT(language), AT(text), text_size, AT(line));
}
NATIVE(int32_t, streamSize, object voice) { return shengyun_stream_size(AT(voice)); }
NATIVE(int32_t, start, object stream, int32_t size, object language, object voice) {
    return shengyun_start(AT(stream), size, AT(language), AT(voice));
}
NATIVE(int32_t, resetStream, object stream, object settings, object lexicon) {
    return shengyun_reset(AT(stream), AT(settings), AT(lexicon));
}
NATIVE(int32_t, setStreamMarkup, object stream, int32_t markup) {
    return shengyun_set_markup(AT(stream), markup);
}
NATIVE(int32_t, pushText, object stream, object text, int32_t size) {
    return shengyun_push(AT(stream), AT(text), size);
}
NATIVE(int32_t, flushText, object stream) { return shengyun_flush(AT(stream)); }
NATIVE(int32_t, pull, object stream, object samples, int32_t count, object event) {
    return shengyun_pull(AT(stream), AT(samples), count, AT(event));
}
