import { Microphone } from "./microphone.js";
import { Outbox } from "./outbox.js";

const $ = id => document.getElementById(id);
const RETRY_MILLISECONDS = 2000, POLL_MILLISECONDS = 400;
// Hands-free, a line that is flagged so often is left for later.
const MOST_TRIES = 3;
const OUTCOMES = {
  saved: n => `第 ${n} 句已保存 Line ${n} is saved`,
  replaced: n => `第 ${n} 句已保存，上一遍留在 .takes 文件夹 Line ${n} is saved; its earlier take is kept in .takes`,
  spare: n => `第 ${n} 句仍用原来的录音，这一遍留在 .takes 文件夹 Line ${n} keeps its earlier take; this one is set aside in .takes`,
  dropped: n => `第 ${n} 句这一遍没有保存，也没有替换任何录音 This take of line ${n} is not saved, and replaces nothing`,
  waiting: n => `第 ${n} 句暂存在本页 Line ${n} is kept in this page`,
};
const STATES = { done: "✓", flagged: "⚠", waiting: "↑", missing: "" };

// `last` is the take that Play and Retake mean: the one just made, until the user moves.
let folder, progress, lines, number = 0, last = 0, tries = 0, handsFree = false, isTesting = false, wasTested = false;
let queue = Promise.resolve(), queued = 0;
const outbox = new Outbox();
const microphone = new Microphone({
  onlevel: peak => $("level").value = Math.max(peak, $("level").value - 1.5),
  onstart: showMode,
  onend: sound => sound ? enqueue(() => submit(sound)) : showMode(),
  ontrouble(trouble) {
    if (!microphone.isOpen) handsFree = isTesting = false;
    $("trouble").textContent = trouble;
    showMode();
  },
  isFinished: sound => askJson(`finished/${number}/${microphone.rate}`, "POST", sound, { text: lines[number].text }).catch(() => false),
});
// Whether the last take was set aside, and is not the line's own.
const isSpare = () => !$("use").hidden;

// The system's and the browser's own messages are only in English.
const inBothLanguages = message => /^\p{Script=Han}/u.test(message) ? message : `出错了。 Something went wrong: ${message}`;

async function ask(path, method = "GET", body = undefined, fields = {}) {
  const reply = await fetch(`${path}?${new URLSearchParams({ ...folder && { folder }, ...fields })}`, { method, body }).catch(() => {
    throw Object.assign(new Error("连接已断开，请重新启动。 voicebuilder has stopped: start it again."), { retry: true });
  });
  if (reply.ok) return reply;
  const told = await reply.json().catch(() => ({ error: reply.statusText, retry: true }));
  throw Object.assign(new Error(inBothLanguages(told.error)), { retry: told.retry });
}
const askJson = async (...request) => (await ask(...request)).json();

function stateOf(line) {
  if (outbox.takes.some(take => take.text === lines[line].text)) return "waiting";
  return line in progress.warnings ? "flagged" : progress.done.includes(line) ? "done" : "missing";
}

function nextMissing(after) {
  const missing = [...lines.keys()].filter(line => stateOf(line) === "missing");
  return missing.find(line => line > after) ?? missing[0];
}

function showMode() {
  microphone.listening = (handsFree || isTesting) && $("audio").paused;
  document.body.classList.toggle("recording", microphone.isRecording);
  $("hands").ariaPressed = handsFree;
  $("mode").textContent = microphone.isRecording || $("trouble").textContent ? "" : microphone.listening ? "请读这一句 Listening: read the line" : "";
  if (microphone.isRecording) $("status").textContent = "● 正在录音 Recording";
  else if ($("status").textContent.startsWith("●")) $("status").textContent = "";
}

function showProgress(fresh = progress) {
  progress = fresh;
  for (const id of ["syllables", "toned"]) {
    [$(id).value, $(id).max] = [0, progress[id][1] || 1];
    $(id).value = progress[id][0];
    $(id).nextElementSibling.textContent = progress[id].join(" / ");
  }
  $("minutes").textContent = `${progress.minutes.toFixed(1)} 分钟 minutes (≥ 10)`;
  $("built").hidden = !progress.built;
  const states = [...lines.keys()].map(stateOf), count = state => states.filter(each => each === state).length;
  [...$("lines").children].forEach((button, line) => {
    button.className = states[line];
    button.ariaCurrent = line === number;
    button.textContent = `${line + 1}${STATES[states[line]]}`;
  });
  $("counts").textContent = `✓ ${count("done")} 已录 done · ⚠ ${count("flagged")} 有问题 flagged · ${count("missing")} 未录 missing`;
  $("place").textContent = `${number + 1} / ${lines.length} ${STATES[states[number]]}`.trim();
  $("waiting").hidden = !outbox.takes.length || !$("cause").textContent;
  $("unsent").textContent = outbox.takes.length;
}

function show(wanted) {
  wanted = Math.max(0, Math.min(wanted, lines.length - 1));
  if (wanted !== number) tries = 0;
  number = wanted;
  $("line").replaceChildren(...lines[number].ruby.map(([text, pinyin]) => {
    if (!pinyin) return text;
    const ruby = document.createElement("ruby"), reading = document.createElement("rt");
    reading.textContent = pinyin;
    ruby.append(text, reading);
    return ruby;
  }));
  showProgress();
}

function warnLate({ text }, { problems, outcome }) {
  const line = lines.findIndex(each => each.text === text), item = document.createElement("li");
  item.dataset.line = line;
  item.textContent = [OUTCOMES[outcome](line + 1), ...problems].join(" — ");
  $("late").append(item);
}

// Sends the waiting takes in order, and gives the reply to the `newest`, if that was saved.
// The warnings on the others stay on the page, since the user has moved on from their lines.
async function deliver(newest) {
  let reply, cause = "";
  for (const take of outbox.takes) {
    try {
      progress = await askJson(`takes/${take.number}/${take.rate}`, "PUT", take.sound, { text: take.text });
      await outbox.remove(take);
      if (take === newest) reply = progress;
      else if (progress.problems.length) warnLate(take, progress);
    } catch (error) {
      cause = error.message;
      if (error.retry) break;
    }
  }
  $("cause").textContent = cause;
  showProgress();
  return reply;
}

async function testRoom(sound) {
  const room = await askJson(`room/${microphone.rate}`, "POST", sound);
  $("room").hidden = false;
  $("room").className = room.is_good ? "good" : "poor";
  $("findings").textContent = [...room.figures, ...room.advice].join("\n");
  wasTested = room.figures.length > 0;
}

async function submit(sound) {
  const wasTest = isTesting;
  isTesting = false;
  showMode();
  if (wasTest) return testRoom(sound);
  const isFirst = !progress.done.length && !wasTested;
  const take = { number, text: lines[number].text, rate: microphone.rate, sound };
  for (const item of $("late").querySelectorAll(`[data-line="${number}"]`)) item.remove();
  await outbox.add(take);
  const { problems = [], outcome = "waiting" } = await deliver(take) ?? {};
  const following = nextMissing(last = number);
  if (!problems.length || (handsFree && ++tries >= MOST_TRIES)) show(following ?? number);
  $("problems").textContent = problems.join("\n");
  $("status").textContent = OUTCOMES[outcome](last + 1);
  $("use").hidden = outcome !== "spare";
  if (outcome === "waiting") return;
  if (isFirst) await testRoom(sound);
  if (problems.length || following !== undefined) return;
  handsFree = false;
  if (!progress.built) await actions.build();
}

async function play(reply) {
  URL.revokeObjectURL($("audio").src);
  $("audio").src = URL.createObjectURL(await reply.blob());
  await $("audio").play();
}

function move(line) {
  show(line);
  last = number;
  $("use").hidden = true;
  $("status").textContent = "";
  $("problems").textContent = progress.warnings[number] ?? "";
}

// Shows a build until it ends, and then what it said.
async function followBuild(state) {
  try {
    for ($("building").hidden = !state.running; state.running; state = await askJson("build")) {
      $("stage").textContent = state.stage;
      $("share").value = state.share;
      await new Promise(wake => setTimeout(wake, POLL_MILLISECONDS));
    }
    if (!$("building").hidden) showProgress(await askJson("progress"));
  } finally {
    $("building").hidden = true;
  }
  $("told").textContent = state.told;
  if (state.failure) throw new Error(state.failure);
}

async function prepare() {
  $("audio").pause();
  await microphone.open();
}

async function start() {
  await prepare();
  $("use").hidden = true;
  microphone.start();
}

const actions = {
  record: () => microphone.isRecording ? submit(microphone.stop()) : start(),
  async hands() {
    if (!handsFree) await prepare();
    handsFree = !handsFree;
  },
  async test() {
    await prepare();
    isTesting = true;
    $("room").hidden = false;
    $("findings").textContent = "先安静一秒，再读下面这一句。 Keep quiet for a second, then read the line below.";
  },
  async retake() {
    show(last);
    if (!handsFree) await start();
  },
  back: () => move(number - 1),
  next: () => move(number + 1),
  async play() {
    if (!progress.done.includes(last)) throw new Error("这一句还没有录音。 This line has no take yet.");
    await play(await ask(`${isSpare() ? "spares" : "takes"}/${last}`));
  },
  async use() {
    if (!isSpare()) return;
    showProgress(await askJson(`spares/${last}`, "POST"));
    $("use").hidden = true;
    $("status").textContent = OUTCOMES.replaced(last + 1);
  },
  async build() {
    handsFree = false;
    showMode();
    await followBuild(await askJson("build", "POST"));
    $("text").focus();
  },
  speak: async () => play(await ask("speak", "POST", $("text").value)),
  async install() {
    const name = $("name").value, { installed } = await askJson("progress");
    if (installed.includes(name) && !confirm(`替换已有的声音？ Replace the voice named ${name}?`)) return;
    $("told").textContent = (await askJson("install", "POST", name)).told;
  },
  async resume() {
    ({ folder } = progress = await askJson("progress"));
    lines = await askJson("lines");
    await outbox.open(folder, text => lines.some((line, at) => line.text === text && !progress.done.includes(at)));
    const elsewhere = new Set(outbox.others.map(take => take.folder).filter(Boolean));
    $("others").hidden = !elsewhere.size;
    $("commands").textContent = [...elsewhere].map(path => `${path}  --port ${location.port}`).join("\n");
    $("advice").textContent = progress.advice;
    $("name").value = progress.name;
    $("room").hidden = progress.done.length > 0;
    $("lines").replaceChildren(...lines.map(({ text }, line) =>
      Object.assign(document.createElement("button"), { title: text, onclick: () => act("jump", line) })));
    await deliver();
    const build = await askJson("build");
    move(nextMissing(-1) ?? Number(Object.keys(progress.warnings)[0] ?? 0));
    await followBuild(build);
  },
  jump: move,
};

// One thing is done at a time, and no take is turned away.
function enqueue(work) {
  queued++;
  document.body.ariaBusy = true;
  queue = queue.then(work).catch(error => $("problems").textContent = inBothLanguages(error.message)).finally(() => {
    document.body.ariaBusy = --queued > 0;
    showMode();
  });
}

function act(name, ...given) {
  if (queued || (microphone.isManual && name !== "record")) return;
  // What was heard is the key itself, or a line that the user gives up.
  if (microphone.isRecording && name !== "record") microphone.stop();
  if (name !== "play") $("problems").textContent = "";
  enqueue(() => actions[name](...given));
}

const KEYS = {
  " ": "record", h: "hands", t: "test", p: "play", r: "retake", u: "use", b: "build", arrowleft: "back", arrowright: "next",
};
document.onkeydown = event => {
  const name = KEYS[event.key.toLowerCase()];
  if (event.key === "Escape") document.activeElement.blur();
  if (!name || event.target.closest("form") || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  if (!event.repeat) act(name);
};
// Otherwise Space would also press the button that has the focus.
document.onkeyup = event => event.target.closest("form") || event.preventDefault();
for (const name of Object.values(KEYS)) $(name).onclick = () => act(name);
for (const name of ["speak", "install"]) $(name).onsubmit = event => {
  event.preventDefault();
  act(name);
};
$("audio").onplay = $("audio").onpause = showMode;
setInterval(() => outbox.takes.length && !queued && enqueue(() => deliver()), RETRY_MILLISECONDS);
act("resume");
