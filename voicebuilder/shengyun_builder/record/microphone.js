// The microphone's raw samples, cut into takes by hand or at pauses.

const LONGEST_SECONDS = 59, FRAME_SECONDS = 0.02, LEAD_SECONDS = 0.5;
// The noise floor is the quietest frame of so many seconds. Speech is so many decibels above it.
const FLOOR_SECONDS = 4, ABOVE_FLOOR = 12, FAINTEST = -60, BELOW_PEAK = 32;
// Less sound than this is a click or a cough.
const ONSET_SECONDS = 0.06, SHORTEST_SECONDS = 0.25;
// A short pause ends a take if the line is finished. Otherwise it may be at a comma, so only a long one does.
const PAUSE_SECONDS = 0.8, LONG_PAUSE_SECONDS = 2.8;
// After so long with no signal, or with no speech while listening, the user is told.
const DEAD_SECONDS = 2.5, UNHEARD_SECONDS = 6, DEAD_LEVEL = -119, WATCH_MILLISECONDS = 250;
const TROUBLES = {
  gone: "麦克风已断开，请重新连接后再试。 The microphone was disconnected: plug it in, and try again.",
  dead: "麦克风没有信号，请检查是否静音、是否选对了设备。 The microphone gives no signal: check that it is the right one, and not muted.",
  faint: "还没有听到声音，请靠近或调高输入音量。 Nothing is heard yet: come closer, or turn the input up.",
};

function power(samples) {
  const mean = samples.reduce((a, b) => a + b) / samples.length;
  return samples.reduce((sum, x) => sum + (x - mean) ** 2, 0) / samples.length;
}

// A frame has each channel's samples. An interface may have the microphone on any of its inputs.
function loudestChannel(frames) {
  const sums = frames[0].map((_, channel) => frames.reduce((sum, frame) => sum + power(frame[channel] ?? frame[0]), 0));
  const channel = sums.indexOf(Math.max(...sums));
  return frames.map(frame => frame[channel] ?? frame[0]);
}

export class Microphone {
  listening = false;
  // The times at which there was last any signal, and at which the wait for speech began.
  #signalAt = 0;
  #waitingSince = 0;
  #trouble = "";
  #context;
  #frame = [];
  #frames = [];
  #levels = [];
  #take = null;

  // `isFinished` takes the sound so far, and promises whether it holds the whole line.
  constructor({ onlevel, onstart, onend, ontrouble, isFinished }) {
    Object.assign(this, { onlevel, onstart, onend, ontrouble, isFinished });
    setInterval(() => this.#watch(), WATCH_MILLISECONDS);
  }

  get rate() { return this.#context?.sampleRate ?? 0; }
  get isRecording() { return this.#take !== null; }
  get isManual() { return this.#take?.manual === true; }

  // MediaRecorder compresses, and the browser's voice processing changes the timbre between takes.
  async open() {
    if (this.isOpen) return;
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, channelCount: { ideal: 2 } };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch(error => {
      throw new Error(`无法使用麦克风。 The microphone cannot be used: ${error.message}`);
    });
    this.#context?.close();
    this.#context = new AudioContext();
    const tap = `registerProcessor("tap", class extends AudioWorkletProcessor {
      process([channels]) { if (channels.length) this.port.postMessage(channels); return true; } })`;
    await this.#context.audioWorklet.addModule(URL.createObjectURL(new Blob([tap], { type: "text/javascript" })));
    const node = new AudioWorkletNode(this.#context, "tap", { numberOfOutputs: 0 });
    node.port.onmessage = ({ data }) => {
      if (data.length !== this.#frame.length) this.#frame = data.map(() => []);
      data.forEach((samples, channel) => this.#frame[channel].push(...samples));
      if (this.#frame[0].length >= FRAME_SECONDS * this.rate) this.#hear(this.#frame.map(all => Float32Array.from(all.splice(0))));
    };
    this.#context.createMediaStreamSource(stream).connect(node);
    stream.getTracks()[0].onended = () => {
      this.isOpen = false;
      if (this.#take) this.onend(this.stop());
      this.#tell(TROUBLES.gone);
    };
    [this.isOpen, this.#levels, this.#signalAt] = [true, [], performance.now()];
  }

  #tell(trouble) {
    if (trouble !== this.#trouble) this.ontrouble(this.#trouble = trouble);
  }

  #watch() {
    if (!this.isOpen) return;
    const now = performance.now(), isInUse = this.listening || this.isRecording;
    if (!this.listening || this.isRecording) this.#waitingSince = now;
    const isDead = isInUse && now - this.#signalAt > 1000 * DEAD_SECONDS;
    this.#tell(isDead ? TROUBLES.dead : now - this.#waitingSince > 1000 * UNHEARD_SECONDS ? TROUBLES.faint : "");
  }

  start(manual = true) {
    if (manual) this.#frames = [];
    this.#take = { manual, seconds: 0, sound: 0, quiet: 0, peak: FAINTEST };
    this.onstart();
  }

  // Gives the take, as 32-bit floats.
  stop() {
    const sound = this.#sound();
    [this.#take, this.#frames] = [null, []];
    return sound;
  }

  #sound() {
    return new Blob(this.#frames.length ? loudestChannel(this.#frames) : []);
  }

  #hear(channels) {
    const [frame] = loudestChannel([channels]), seconds = frame.length / this.rate, take = this.#take;
    const level = 10 * Math.log10(power(frame) + 1e-12);
    if (level > DEAD_LEVEL) this.#signalAt = performance.now();
    this.onlevel(20 * Math.log10(Math.max(1e-3, ...frame.map(Math.abs))));
    this.#frames.push(channels);
    // A device gives zeros while it starts, which are not the room.
    if (level > DEAD_LEVEL || this.#levels.length) this.#levels.push(level);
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
    if (level > Math.max(least, take.peak - BELOW_PEAK)) [take.sound, take.quiet, take.pause] = [take.sound + seconds, 0, null];
    else take.quiet += seconds;
    const isBlip = take.sound < SHORTEST_SECONDS, isPausing = !take.manual && take.quiet > PAUSE_SECONDS;
    if (isPausing && !isBlip && !take.pause) {
      const pause = take.pause = {};
      this.isFinished(this.#sound()).then(answer => pause.isAtEnd = answer);
    }
    const hasPaused = isPausing && (isBlip || take.pause.isAtEnd || take.quiet > LONG_PAUSE_SECONDS);
    if (hasPaused || take.seconds > LONGEST_SECONDS) {
      const sound = this.stop();
      this.onend(hasPaused && isBlip ? null : sound);
    }
  }
}
