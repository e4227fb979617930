package shengyun;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * Speaks text with one GSM voice, as 16-bit mono samples. Speakers may share their files'
 * buffers. Bad files, settings and lexicons throw IllegalArgumentException.
 */
public final class Speaker implements AutoCloseable {
    /** Offsets are String indices, and times are samples. Both count from the last reset. */
    public interface Listener {
        /** The array is used again. Return false to stop, which resets the speaker. */
        boolean samples(short[] samples, int count);

        /** Comes just before the word's first sample. */
        default void word(int start, int end, long startTime, long endTime) {}

        /** Text that cannot be spoken. */
        default void skipped(int start, int end) {}
    }

    /** A text's format. Under AUTO, only markup that can be nothing else is silent. */
    public enum Markup { AUTO, NONE, MARKDOWN }

    // As shengyun.h has them.
    private static final int LANGUAGE_BYTES = 1536, VOICE_BYTES = 768, CACHE_BYTES = 400_000;
    private static final int WAITING = 1, WORD = 2, SKIPPED = 3, UTF_16 = 2, BAD_LEXICON = -11;
    private static final int PIECE = 2048;

    static {
        System.loadLibrary("shengyun_jni");
    }

    private final ByteBuffer language = block(LANGUAGE_BYTES), voice = block(VOICE_BYTES);
    private final ByteBuffer event = block(32), piece = block(PIECE), sound = block(2 * PIECE);
    private final short[] samples = new short[PIECE];
    private ByteBuffer languageFile, voiceFile, stream, settings, lexicon;
    private Markup markup = Markup.AUTO;

    /** Each buffer is direct, may be read-only, and holds a file from its position to its limit. */
    public Speaker(ByteBuffer languageFile, ByteBuffer voiceFile) {
        if (!languageFile.isDirect() || !voiceFile.isDirect())
            throw new IllegalArgumentException("the files must be in direct buffers");
        this.languageFile = languageFile.slice();
        this.voiceFile = voiceFile.slice();
        check("the language", openLanguage(language, this.languageFile, languageFile.remaining()));
        check("the voice", openVoice(voice, this.voiceFile, voiceFile.remaining()));
        stream = block(streamSize(voice) + CACHE_BYTES);
        check("the voice", start(stream, stream.capacity(), language, voice));
        configure(1, 0, 1, 16000);
    }

    public static String version() {
        return text(1);
    }

    /** Speed is 0.5 to 6, pitch -12 to 12 semitones, volume 0 to 4, rate 8000 to 48000. Resets. */
    public synchronized void configure(float speed, float pitch, float volume, int rate) {
        ByteBuffer wanted = block(20).putFloat(speed).putFloat(pitch).putFloat(volume);
        check("the settings", resetStream(open(), wanted.putInt(rate).putInt(UTF_16), lexicon));
        settings = wanted;
        reset();
    }

    /** States the format of the texts from now on. Resets. */
    public synchronized void setMarkup(Markup markup) {
        this.markup = Objects.requireNonNull(markup, "markup");
        reset();
    }

    /** Each line is a word and its pinyin or ARPAbet. Resets. */
    public synchronized void setLexicon(String lines) {
        open();
        byte[] bytes = lines.getBytes(StandardCharsets.UTF_8);
        ByteBuffer text = block(bytes.length).put(bytes), line = block(4);
        ByteBuffer made = block(check("the lexicon", lexiconSize(text, bytes.length)));
        int result = openLexicon(made, made.capacity(), language, text, bytes.length, line);
        check(result == BAD_LEXICON ? "line " + line.getInt(0) : "the lexicon", result);
        lexicon = made;
        reset();
    }

    /** Drops any text that has not been spoken. */
    public synchronized void reset() {
        resetStream(open(), settings, lexicon);
        setStreamMarkup(stream, markup.ordinal());
    }

    /** Speaks a whole text. False if the listener stopped it. */
    public synchronized boolean say(String text, Listener listener) {
        reset();
        return push(text, listener) && flush(listener);
    }

    /** Speaks what it can of a text that arrives in pieces. False if the listener stopped it. */
    public synchronized boolean push(String text, Listener listener) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        for (int done = 0; done < bytes.length; ) {
            int size = Math.min(PIECE, bytes.length - done);
            piece.duplicate().put(bytes, done, size);
            done += check("the text", pushText(open(), piece, size));
            if (!drain(listener)) return false;
        }
        return true;
    }

    /** Speaks the rest of what was pushed. False if the listener stopped it. */
    public synchronized boolean flush(Listener listener) {
        check("the text", flushText(open()));
        return drain(listener);
    }

    /** Lets go of the memory and the files. */
    @Override
    public synchronized void close() {
        languageFile = voiceFile = stream = lexicon = null;
    }

    private boolean drain(Listener listener) {
        while (true) {
            int count = check("the voice", pull(open(), sound, PIECE, event));
            int kind = event.getInt(0), start = event.getInt(8), end = event.getInt(12);
            sound.asShortBuffer().get(samples, 0, count);
            if (count > 0 && !listener.samples(samples, count)) {
                reset();
                return false;
            }
            if (kind == WORD) listener.word(start, end, event.getLong(16), event.getLong(24));
            if (kind == SKIPPED) listener.skipped(start, end);
            if (kind == WAITING) return true;
        }
    }

    private ByteBuffer open() {
        if (stream == null) throw new IllegalStateException("the speaker is closed");
        return stream;
    }

    private static ByteBuffer block(int size) {
        return ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
    }

    private static int check(String what, int result) {
        if (result < 0) throw new IllegalArgumentException(what + ": " + text(result));
        return result;
    }

    private static native String text(int code); // of an error; above 0, the version
    private static native int openLanguage(ByteBuffer language, ByteBuffer file, int size);
    private static native int openVoice(ByteBuffer voice, ByteBuffer file, int size);
    private static native int lexiconSize(ByteBuffer text, int size);
    private static native int openLexicon(ByteBuffer lexicon, int size, ByteBuffer language,
            ByteBuffer text, int textSize, ByteBuffer line);
    private static native int streamSize(ByteBuffer voice);
    private static native int start(ByteBuffer stream, int size, ByteBuffer language,
            ByteBuffer voice);
    private static native int resetStream(ByteBuffer stream, ByteBuffer settings,
            ByteBuffer lexicon);
    private static native int setStreamMarkup(ByteBuffer stream, int markup);
    private static native int pushText(ByteBuffer stream, ByteBuffer text, int size);
    private static native int flushText(ByteBuffer stream);
    private static native int pull(ByteBuffer stream, ByteBuffer samples, int count,
            ByteBuffer event);
}
