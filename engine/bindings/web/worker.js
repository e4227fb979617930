// Downloads the data and speaks for the page, a chunk for each request.
import { Speaker, wav } from "./shengyun.js";

const FILES = ["full.language", "default.voice"];
const loaded = FILES.map(() => 0), sizes = FILES.map(() => NaN);
const SIZE_AT = 12;  // both kinds of file state their size, which a compressing server hides

async function download(name, index) {
  const reply = await fetch(name).catch(error => ({ status: error.message }));
  if (!reply.ok) throw new Error(`${name}: ${reply.status}`);
  const parts = [], reader = reply.body.getReader();
  for (let part; (part = (await reader.read()).value);) {
    if (!parts.length && part.length >= SIZE_AT + 4) {
      sizes[index] = new DataView(part.buffer, part.byteOffset).getUint32(SIZE_AT, true);
    }
    parts.push(part);
    loaded[index] += part.length;
    const sum = numbers => numbers.reduce((a, b) => a + b);
    postMessage({ loaded: sum(loaded), size: sum(sizes) });
  }
  return new Blob(parts).arrayBuffer();
}

let speaker, chunks;
const fail = error => postMessage({ problem: error.message });

Promise.all(FILES.map(download)).then(async ([language, voice]) => {
  speaker = await Speaker.open({ language, voice });
  postMessage({ ready: true });
}).catch(fail);

onmessage = ({ data: { turn, text, settings, save } }) => {
  try {
    if (save) {
      const parts = Array.from(speaker.say(text, settings), chunk => chunk.samples);
      return postMessage({ file: new Blob([wav(parts)], { type: "audio/wav" }) });
    }
    if (text !== undefined) chunks = speaker.say(text, settings);
    postMessage({ turn, chunk: chunks.next().value ?? null });
  } catch (error) {
    fail(error);
  }
};
