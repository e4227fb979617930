export type Bytes = ArrayBuffer | ArrayBufferView;

export interface Settings {
  /** 0.5 to 6. */
  speed?: number;
  /** -12 to 12 semitones. */
  pitch?: number;
  /** 0 to 4. */
  volume?: number;
  /** 8000 to 48000 samples a second; 16000 if left out. */
  rate?: number;
  /** The text's format. If it is left out, only markup that can be nothing else is silent. */
  markup?: "none" | "markdown";
}

/** String indices, counted from the last reset. */
export interface Span {
  start: number;
  end: number;
}

/** Times are in seconds from the last reset. */
export interface Word extends Span {
  startTime: number;
  endTime: number;
}

/** Mono samples, with the words that start in them and the text that could not be spoken. */
export interface Chunk {
  samples: Int16Array;
  words: Word[];
  skipped: Span[];
}

export class ShengyunError extends Error {
  /** As in shengyun.h. */
  readonly code: number;
}

/** Speaks text with one GSM voice. The generators work as they are iterated. */
export class Speaker {
  private constructor();
  /** A lexicon's lines are words with their pinyin. `wasm` is shengyun.wasm, if the built-in copy is not wanted. */
  static open(files: { language: Bytes; voice: Bytes; lexicon?: string; wasm?: Bytes }): Promise<Speaker>;
  readonly version: string;
  /** Resets, then speaks a whole text. */
  say(text: string, settings?: Settings): Generator<Chunk, void>;
  /** Drops what has not been spoken, and ends any generator that was begun. */
  reset(settings?: Settings): void;
  /** Speaks what it can of a text that arrives in pieces. */
  push(text: string): Generator<Chunk, void>;
  /** Speaks the rest of what was pushed. */
  flush(): Generator<Chunk, void>;
}

/** A WAV file of these samples. */
export function wav(parts: Int16Array[], rate?: number): Uint8Array;
