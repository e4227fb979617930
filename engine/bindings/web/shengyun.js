// shengyun.h for browsers and Node. shengyun.d.ts documents it.
const LANGUAGE_BYTES = 1536, VOICE_BYTES = 768, CACHE_BYTES = 400_000;
const FULL = 0, WAITING = 1, WORD = 2, SKIPPED = 3, UTF_16 = 2, BAD_ARGUMENT = -1, BAD_LEXICON = -11;
const MARKUPS = [undefined, "none", "markdown"];
const PAGE = 65536, PIECE = 8192;
const encoder = new TextEncoder();

export class ShengyunError extends Error {
  name = "ShengyunError";
  constructor(message, code) {
    super(message);
    this.code = code;
  }
}

// It is a script, since bundlers and their servers move scripts and leave other files behind.
async function ownModule() {
  const { base64 } = await import("./shengyun.wasm.js");
  return Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));
}

function bytesOf(what, data) {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data?.byteLength >= 0) return new Uint8Array(data);
  throw new TypeError(`${what} must be an ArrayBuffer or a view of one`);
}

function utf8(what, text) {
  if (typeof text !== "string") throw new TypeError(`${what} must be a string`);
  return encoder.encode(text);
}

export class Speaker {
  #core; #stream; #piece; #samples; #record; #rate;
  #lexicon = 0;
  #resets = 0;

  static async open({ language, voice, lexicon, wasm }) {
    const { instance } = await WebAssembly.instantiate(wasm ?? await ownModule());
    return new Speaker(instance.exports, language, voice, lexicon);
  }

  constructor(core, languageFile, voiceFile, lexicon) {
    this.#core = core;
    this.version = this.#string(core.shengyun_version());
    const language = this.#block(LANGUAGE_BYTES + VOICE_BYTES + 32 + 3 * PIECE);
    const voice = language + LANGUAGE_BYTES;
    this.#record = voice + VOICE_BYTES;  // settings, an event or a line's number
    this.#piece = this.#record + 32;
    this.#samples = this.#piece + PIECE;
    let file = this.#copy(bytesOf("the language", languageFile));
    this.#check("the language", core.shengyun_open_language(language, ...file, 0));
    file = this.#copy(bytesOf("the voice", voiceFile));
    this.#check("the voice", core.shengyun_open_voice(voice, ...file, 0));
    if (lexicon !== undefined) {
      const text = this.#copy(utf8("the lexicon", lexicon));
      const size = this.#check("the lexicon", core.shengyun_lexicon_size(...text));
      this.#lexicon = this.#block(size);
      const result = core.shengyun_open_lexicon(this.#lexicon, size, language, ...text, this.#record);
      this.#check(result === BAD_LEXICON ? `line ${this.#view(Int32Array, 1)[0]}` : "the lexicon", result);
    }
    const size = core.shengyun_stream_size(voice) + CACHE_BYTES;
    this.#stream = this.#block(size);
    this.#check("the voice", core.shengyun_start(this.#stream, size, language, voice));
    this.reset();
  }

  reset({ speed = 1, pitch = 0, volume = 1, rate = 16000, markup } = {}) {
    if (!MARKUPS.includes(markup)) throw new ShengyunError('markup must be "none" or "markdown"', BAD_ARGUMENT);
    this.#view(Float32Array, 3).set([speed, pitch, volume]);
    this.#view(Int32Array, 5).set([rate === (rate | 0) ? rate : 0, UTF_16], 3);
    this.#check("the settings", this.#core.shengyun_reset(this.#stream, this.#record, this.#lexicon));
    this.#core.shengyun_set_markup(this.#stream, MARKUPS.indexOf(markup));
    this.#rate = rate;
    this.#resets++;
  }

  *say(text, settings) {
    this.reset(settings);
    const own = this.#resets;
    yield* this.push(text);
    if (own === this.#resets) yield* this.flush();
  }

  *push(text) {
    const bytes = utf8("the text", text), own = this.#resets;
    for (let done = 0; done < bytes.length && own === this.#resets;) {
      const piece = bytes.subarray(done, done + PIECE);
      this.#view(Uint8Array, PIECE, this.#piece).set(piece);
      done += this.#check("the text", this.#core.shengyun_push(this.#stream, this.#piece, piece.length));
      yield* this.#drain();
    }
  }

  *flush() {
    this.#check("the text", this.#core.shengyun_flush(this.#stream));
    yield* this.#drain();
  }

  *#drain() {
    for (let own = this.#resets, kind = FULL; kind !== WAITING && own === this.#resets;) {
      const words = [], skipped = [];
      let count = 0;
      do {
        const rest = [this.#samples + 2 * count, PIECE - count];
        count += this.#check("the voice", this.#core.shengyun_pull(this.#stream, ...rest, this.#record));
        const [found, , start, end] = this.#view(Int32Array, 4);
        const [, , startTime, endTime] = Array.from(this.#view(BigInt64Array, 4), time => Number(time) / this.#rate);
        if ((kind = found) === WORD) words.push({ start, end, startTime, endTime });
        if (kind === SKIPPED) skipped.push({ start, end });
      } while (kind !== FULL && kind !== WAITING && count < PIECE);
      const samples = this.#view(Int16Array, count, this.#samples).slice();
      if (count || words.length || skipped.length) yield { samples, words, skipped };
    }
  }

  #view(Kind, length, address = this.#record) {
    return new Kind(this.#core.memory.buffer, address, length);
  }

  #block(size) {
    return PAGE * this.#core.memory.grow(Math.ceil(size / PAGE));
  }

  #copy(bytes) {
    const address = this.#block(bytes.length);
    this.#view(Uint8Array, bytes.length, address).set(bytes);
    return [address, bytes.length];
  }

  #string(address) {
    const bytes = this.#view(Uint8Array, undefined, address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  #check(what, result) {
    if (result >= 0) return result;
    throw new ShengyunError(`${what}: ${this.#string(this.#core.shengyun_error_text(result))}`, result);
  }
}

export function wav(parts, rate = 16000) {
  const size = parts.reduce((sum, part) => sum + part.byteLength, 0), file = new Uint8Array(44 + size);
  const [RIFF, WAVE, FMT, DATA] = new Uint32Array(encoder.encode("RIFFWAVEfmt data").buffer);
  const PCM_MONO = 0x10001, TWO_BYTES_16_BITS = 0x100002;
  new Uint32Array(file.buffer, 0, 11).set(
    [RIFF, 36 + size, WAVE, FMT, 16, PCM_MONO, rate, 2 * rate, TWO_BYTES_16_BITS, DATA, size]);
  let at = 44;
  for (const part of parts) {
    file.set(bytesOf("a part", part), at);
    at += part.byteLength;
  }
  return file;
}
