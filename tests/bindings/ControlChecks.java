import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import shengyun.Speaker;
import shengyun.Speaker.SayAs;
import shengyun.Speaker.Script;

/** Prints what the controls, the readings and the stop do, for test_java.py. */
public class ControlChecks {
    static final Script SCRIPT = new Script().text("您好，").reading("仇", "qiu2").text("先生")
            .pause(0.3).mark("1").text("房号").sayAs("1208", SayAs.DIGITS).paragraph()
            .speed(1.5).text("快").pitch(3).text("高").volume(0.5).text("轻，").language("en")
            .text("205").language(null).text("，比分").sayAs("3:2", SayAs.SCORE).mark("2");

    /** Makes the report that script.py describes. */
    static class Report implements Speaker.Listener {
        int hash;
        String syllables = "", marks = "";

        public boolean samples(short[] samples, int count) {
            for (int at = 0; at < count; at++) hash = hash * 31 + (samples[at] & 0xFFFF);
            return true;
        }

        public void syllable(String reading, int start, int end, long startTime, long endTime) {
            syllables += reading + "@" + startTime + "-" + endTime + ";";
        }

        public void mark(String name, int offset, long time) {
            marks += name + ":" + offset + "@" + time + ";";
        }

        void print() {
            System.out.println(Integer.toUnsignedString(hash) + "\n" + syllables + "\n" + marks);
        }
    }

    static void script(Speaker speaker) {
        Report report = new Report();
        speaker.say(SCRIPT, report);
        report.print();
    }

    static void refusals(Speaker speaker) {
        Report report = new Report();
        speaker.push(SCRIPT, report);
        Checks.refused(() -> new Script().pause(-1));
        Checks.refused(() -> new Script().speed(Double.NaN));
        Checks.refused(() -> new Script().pitch(25));
        Checks.refused(() -> new Script().volume(5));
        Checks.refused(() -> new Script().language("fr"));
        Checks.refused(() -> speaker.push(new Script().text("好").reading("a", "xyz"), report));
        Checks.refused(() -> speaker.say(new Script().reading("a", "xyz"), report));
        speaker.readings("这不会打断。");
        speaker.flush(report);
        report.print();
    }

    static void readings(Speaker speaker) {
        Speaker.Readings found = speaker.readings(
                new Script().text("😀你好Ж").mark("m").reading("行", "hang2").text("hello"));
        for (Speaker.Span span : found.syllables)
            System.out.println(span.text + " " + span.start + " " + span.end);
        for (Speaker.Span span : found.skipped)
            System.out.println(span.text.equals("Ж") + " " + span.start + " " + span.end);
    }

    /** Another thread stops the speech after its first full buffer. */
    static void stop(Speaker speaker) {
        List<Short> heard = new ArrayList<>();
        speaker.push(SCRIPT, new Report());
        speaker.stop();
        System.out.println(speaker.push("啊啊。再见。再见。再见。", (samples, count) -> {
            for (int at = 0; at < count; at++) heard.add(samples[at]);
            if (count == samples.length) CompletableFuture.runAsync(speaker::stop).join();
            return true;
        }));
        System.out.println(heard);
        Report report = new Report();
        speaker.push(SCRIPT, report);
        speaker.flush(report);
        report.print();
    }

    public static void main(String[] args) throws Exception {
        Speaker speaker = new Speaker(Say.map(args[0]), Say.map(args[1]));
        if (!args[2].equals("unasked")) speaker.setSyllables(true);
        switch (args[2]) {
            case "refusals": refusals(speaker); break;
            case "readings": readings(speaker); break;
            case "stop": stop(speaker); break;
            default: script(speaker);
        }
    }
}
