// The microphone's raw samples, cut into takes by hand or at pauses.

const LONGEST_SECONDS = 59, FRAME_SECONDS = 0.02, LEAD_SECONDS = 0.5;
// The noise floor is the quietest frame of so many seconds. Speech is so many decibels above it.
const FLOOR_SECONDS = 4, ABOVE_FLOOR = 12, FAINTEST = -60, BELOW_PEAK = 32;
// Less sound than this is a click or a cough.
const ONSET_SECONDS = 0.06, SHORTEST_SECONDS = 0.25;
// A pause ends a take. It must be longer while much of the line is still to come.
const PAUSE_SECONDS = 0.8, EARLY_PAUSE_SECONDS = 1.8, EARLY_SHARE = 0.65;

export class Microphone {
  listening = false;
  expectedSeconds = 0;
  #context;
  #frame = [];
  #frames = [];
  #levels = [];
  #take = null;

  constructor({ onlevel, onstart, onend }) {
    Object.assign(this, { onlevel, onstart, onend });
  }

  get rate() { return this.#context?.sampleRate ?? 0; }
  get isRecording() { return this.#take !== null; }
  get isManual() { return this.#take?.manual === true; }

  // MediaRecorder compresses, and the browser's voice processing changes the timbre between takes.
  async open() {
    if (this.isOpen) return;
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch(error => {
      throw new Error(`无法使用麦克风。 The microphone cannot be used: ${error.message}`);
    });
    this.#context?.close();
    this.#context = new AudioContext();
    const tap = `registerProcessor("tap", class extends AudioWorkletProcessor {
      process([[samples]]) { if (samples) this.port.postMessage(samples); return true; } })`;
    await this.#context.audioWorklet.addModule(URL.createObjectURL(new Blob([tap], { type: "text/javascript" })));
    const node = new AudioWorkletNode(this.#context, "tap", { numberOfOutputs: 0 });
    node.port.onmessage = ({ data }) => {
      if (this.#frame.push(...data) >= FRAME_SECONDS * this.rate) this.#hear(Float32Array.from(this.#frame.splice(0)));
    };
    this.#context.createMediaStreamSource(stream).connect(node);
    stream.getTracks()[0].onended = () => this.isOpen = false;
    this.isOpen = true;
  }

  start(manual = true) {
    if (manual) this.#frames = [];
    this.#take = { manual, seconds: 0, sound: 0, quiet: 0, peak: FAINTEST };
    this.onstart();
  }

  // Gives the take, as 32-bit floats.
  stop() {
    this.#take = null;
    return new Blob(this.#frames.splice(0));
  }

  #hear(frame) {
    const seconds = frame.length / this.rate, take = this.#take, mean = frame.reduce((a, b) => a + b) / frame.length;
    const level = 10 * Math.log10(frame.reduce((sum, x) => sum + (x - mean) ** 2, 0) / frame.length + 1e-12);
    this.onlevel(20 * Math.log10(Math.max(1e-3, ...frame.map(Math.abs))));
    this.#frames.push(frame);
    // A device gives zeros while it starts, which are not the room.
    if (level > -119 || this.#levels.length) this.#levels.push(level);
    this.#levels = this.#levels.slice(-Math.round(FLOOR_SECONDS / seconds));
    const least = Math.max(Math.min(...this.#levels) + ABOVE_FLOOR, FAINTEST);
    if (!take) {
      this.#frames = this.#frames.slice(-Math.round(LEAD_SECONDS / seconds));
      const recent = this.#levels.slice(-Math.round(ONSET_SECONDS / seconds));
      if (this.listening && recent.length && Math.min(...recent) > least) this.start(false);
      return;
    }
    take.seconds += seconds;
    take.peak = Math.max(take.peak, level);
    if (level > Math.max(least, take.peak - BELOW_PEAK)) [take.sound, take.quiet] = [take.sound + seconds, 0];
    else take.quiet += seconds;
    const isBlip = take.sound < SHORTEST_SECONDS, isEarly = take.seconds - take.quiet < EARLY_SHARE * this.expectedSeconds;
    const hasPaused = !take.manual && take.quiet > (isEarly && !isBlip ? EARLY_PAUSE_SECONDS : PAUSE_SECONDS);
    if (hasPaused || take.seconds > LONGEST_SECONDS) {
      const sound = this.stop();
      this.onend(hasPaused && isBlip ? null : sound);
    }
  }
}
