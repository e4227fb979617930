// Downloads the data and speaks for the page, a chunk for each request.
import { Speaker, wav } from "./shengyun.js";

const FILES = ["full.language", "default.voice"];
const loaded = FILES.map(() => 0), sizes = FILES.map(() => NaN);
const PROGRESS_MILLISECONDS = 100;
const SIZE_AT = 12;  // both kinds of file state their size, which a compressing server hides

async function download(name, index) {
  const failed = cause => { throw new Error(`无法下载 Cannot download ${name}: ${cause}`); };
  const broken = () => failed("请检查网络后刷新 check the connection, and reload");
  const reply = await fetch(name).catch(broken);
  if (!reply.ok) failed(reply.status);
  const parts = [], reader = reply.body.getReader();
  for (let part; (part = (await reader.read().catch(broken)).value);) {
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

let speaker, chunks, latestTurn;
const fail = error => postMessage({ problem: error.message });

Promise.all(FILES.map(download)).then(async ([language, voice]) => {
  speaker = await Speaker.open({ language, voice });
  postMessage({ ready: true });
}).catch(fail);

// Makes a file a chunk at a time, so that it can report progress and be stopped.
async function save(turn, text, settings) {
  const parts = [], skipped = [];
  let toldAt = 0;
  for (const chunk of speaker.say(text, settings)) {
    parts.push(chunk.samples);
    skipped.push(...chunk.skipped);
    if (performance.now() - toldAt > PROGRESS_MILLISECONDS && chunk.words.length) {
      postMessage({ turn, share: chunk.words[0].end / text.length });
      await new Promise(wake => setTimeout(wake));
      if (turn !== latestTurn) return;
      toldAt = performance.now();
    }
  }
  const file = parts.some(part => part.length) ? new Blob([wav(parts)], { type: "audio/wav" }) : null;
  postMessage({ turn, saved: { file, skipped } });
}

onmessage = async ({ data: { turn, action, text, settings } }) => {
  latestTurn = turn;
  try {
    if (action === "save") await save(turn, text, settings);
    if (action === "speak") chunks = speaker.say(text, settings);
    if (action === "speak" || action === "more") postMessage({ turn, chunk: chunks.next().value ?? null });
  } catch (error) {
    fail(error);
  }
};
