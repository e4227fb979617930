import java.io.*;
import java.nio.*;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Paths;
import javax.sound.sampled.*;
import shengyun.Speaker;

/** java Say LANGUAGE VOICE &lt;text &gt;a.wav */
public class Say {
    static ByteBuffer map(String path) throws IOException {
        try (FileChannel file = FileChannel.open(Paths.get(path))) {
            return file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
        }
    }

    public static void main(String[] args) {
        ByteArrayOutputStream pcm = new ByteArrayOutputStream();
        Speaker.Listener listener = new Speaker.Listener() {
            public boolean samples(short[] samples, int count) {
                ByteBuffer bytes = ByteBuffer.allocate(2 * count).order(ByteOrder.LITTLE_ENDIAN);
                bytes.asShortBuffer().put(samples, 0, count);
                pcm.write(bytes.array(), 0, 2 * count);
                return true;
            }

            public void skipped(int start, int end) {
                System.err.println("say: cannot speak characters " + (start + 1) + " to " + end);
            }
        };
        if (args.length != 2) fail("usage: java Say LANGUAGE VOICE <text >a.wav");
        try (Speaker speaker = new Speaker(map(args[0]), map(args[1]))) {
            // A bad byte becomes U+FFFD, which is reported.
            Reader input = new InputStreamReader(System.in, StandardCharsets.UTF_8);
            BufferedReader lines = new BufferedReader(input);
            for (String line; (line = lines.readLine()) != null; ) {
                speaker.push(line, listener);
                speaker.flush(listener);
            }
            if (pcm.size() == 0) fail("the input has nothing to speak");
            AudioFormat format = new AudioFormat(16000, 16, 1, true, false);
            InputStream bytes = new ByteArrayInputStream(pcm.toByteArray());
            AudioInputStream sound = new AudioInputStream(bytes, format, pcm.size() / 2);
            AudioSystem.write(sound, AudioFileFormat.Type.WAVE, System.out);
            System.out.flush();
        } catch (IOException | IllegalArgumentException error) {
            fail(error.toString());
        }
    }

    static void fail(String why) {
        System.err.println("say: " + why);
        System.exit(1);
    }
}
