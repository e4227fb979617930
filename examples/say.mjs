// node examples/say.mjs LANGUAGE VOICE <text >a.wav, after `make library MACHINES=web`.
import { readFileSync } from "node:fs";
import { Speaker, wav } from "../dist/web/shengyun.js";

try {
  if (process.argv.length !== 4) throw new Error("usage: say.mjs LANGUAGE VOICE <text >a.wav");
  const [language, voice] = process.argv.slice(2).map(path => readFileSync(path));
  const speaker = await Speaker.open({ language, voice });
  const input = [];
  for await (const bytes of process.stdin) input.push(bytes);
  const text = Buffer.concat(input).toString();  // A bad byte becomes U+FFFD, which is reported.

  const parts = [];
  const lines = text.split(/\r\n?|\n/), spoken = lines.join("");
  for (const line of lines) {
    for (const { samples, skipped } of [...speaker.push(line), ...speaker.flush()]) {
      if (samples.length) parts.push(samples);
      for (const { start, end } of skipped) {
        console.error(`say: cannot speak ${JSON.stringify(spoken.slice(start, end))}`);
      }
    }
  }
  if (!parts.length) throw new Error("the input has nothing to speak");
  process.stdout.write(wav(parts));
} catch (error) {
  console.error(`say: ${error.message}`);
  process.exitCode = 1;
}
