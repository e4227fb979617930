"""What the recording page asks of the builder."""

import asyncio
import shlex
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any

import numpy as np
from aiohttp import web

from shengyun import ShengyunError, Voice
from shengyun.errors import OutputError
from shengyun.output.wav import wav_header
from shengyun.runtime.packs.locate import installed_voices
from shengyun_builder.commands.packs import install_pack
from shengyun_builder.common.arrays import Array
from shengyun_builder.corpus.coverage import SYLLABLE, TONED_SYLLABLE, count_kinds, sounds_of
from shengyun_builder.corpus.sound import LONGEST_SECONDS
from shengyun_builder.errors import BuildError
from shengyun_builder.record.building import Builder
from shengyun_builder.record.folder import TABLE, Folder
from shengyun_builder.record.judge import is_silent, problems, reaches_the_end
from shengyun_builder.record.prompt import ruby
from shengyun_builder.record.room import examine
from shengyun_builder.text.script import HOW_TO_READ, seconds_for

HERE = Path(__file__).parent
LOCAL_NAMES = ("127.0.0.1", "localhost")
LOWEST_RATE, HIGHEST_RATE = 8000, 192_000
LONGEST_TRIAL = 1000  # characters

Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Any site that the user has open can send requests here, so only our own page is answered."""
    ours = f"http://{request.host}"
    is_local = request.host.rsplit(":", 1)[0] in LOCAL_NAMES
    is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if (
        not is_local
        or request.headers.get("Origin", ours) != ours
        or (is_foreign and request.path != "/")
    ):
        return web.json_response({"error": "only the recording page may ask this"}, status=403)
    try:
        response = await handler(request)
    except (ShengyunError, OSError) as error:
        # A full disk may pass, so the page keeps a take and sends it again.
        retry = isinstance(error, OutputError | OSError)
        response = web.json_response({"error": str(error), "retry": retry}, status=400)
    response.headers.update({"Cache-Control": "no-store", "X-Frame-Options": "DENY"})
    return response


async def _sound(request: web.Request) -> tuple[Array, int]:
    """The body is 32-bit floats. Gives them, and their rate."""
    body, rate = await request.read(), int(request.match_info["rate"])
    samples = np.frombuffer(body[: len(body) // 4 * 4], "<f4")
    if not (LOWEST_RATE <= rate <= HIGHEST_RATE and np.isfinite(samples).all()):
        raise BuildError("录音的采样率不可用。 The take is not sound at a usable rate.")
    if len(samples) > LONGEST_SECONDS * rate:
        raise BuildError(f"录音太长。 A take may last {LONGEST_SECONDS} s at most.")
    return samples, rate


class Studio:
    def __init__(self, folder: Folder, build_options: list[str]) -> None:
        self._folder, self._sounds = folder, [sounds_of(row.line) for row in folder.rows]
        self._pack = folder.path / f"{folder.path.resolve().name or 'my'}.voice"
        table = folder.path.absolute() / TABLE
        arguments = [*build_options, "-o", str(self._pack.absolute()), str(table)]
        self._builder, self._built_from = Builder(arguments, self._reject), dict[str, int]()
        self._name = str(folder.path.resolve()).encode(errors="replace").decode()

    @web.middleware
    async def check_folder(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """A page outlives its server, and another folder may have the port by now."""
        if (wanted := request.query.get("folder", self._name)) != self._name:
            problem = "这个端口现在属于另一个文件夹。 This port now serves another folder."
            # It is an OutputError so that the page keeps a take, and sends it again.
            raise OutputError(f"{problem} voicebuilder record {shlex.quote(wanted)}")
        return await handler(request)

    def _take_times(self) -> dict[str, int]:
        takes = map(self._folder.take, range(len(self._folder.rows)))
        return {take.name: take.stat().st_mtime_ns for take in takes if take.exists()}

    def _reject(self, name: str, cause: str) -> None:
        """Flags a take that the build has skipped, unless it has been recorded again since."""
        if name in self._built_from and self._take_times().get(name) == self._built_from[name]:
            number = [row.file for row in self._folder.rows].index(name)
            self._folder.flag(
                number, f"生成时没有采用这一遍。 The build skipped this take: {cause}"
            )

    def _number(self, request: web.Request) -> int:
        """A take that was kept waiting names its text, since the script may have changed."""
        self._folder.refresh()
        number, texts = int(request.match_info["number"]), [r.line.text for r in self._folder.rows]
        if (text := request.query.get("text")) and texts[number : number + 1] != [text]:
            if text not in texts:
                raise BuildError(
                    "文稿里没有这一句，请用原来的选项启动。 "
                    f"Start with the same options: this script has no line {text}"
                )
            return texts.index(text)
        if number >= len(texts):
            raise BuildError(f"没有这一句。 There is no line {number + 1}.")
        return number

    def _progress(self) -> dict[str, Any]:
        self._folder.refresh()
        rows = self._folder.rows
        done = [number for number in range(len(rows)) if self._folder.take(number).exists()]
        had = count_kinds(set().union(*(self._sounds[number] for number in done)))
        wanted = count_kinds(set().union(*self._sounds))
        return {
            "count": len(rows),
            "done": done,
            "warnings": {n: told for n in done if (told := self._folder.warning(n)) is not None},
            "minutes": sum(seconds_for(rows[number].line) for number in done) / 60,
            "syllables": (had[SYLLABLE], wanted[SYLLABLE]),
            "toned": (had[TONED_SYLLABLE], wanted[TONED_SYLLABLE]),
            "built": self._pack.exists(),
        }

    async def page(self, _: web.Request) -> web.StreamResponse:
        page = (HERE / "page.html").read_bytes()
        return web.Response(body=page, content_type="text/html", charset="utf-8")

    async def module(self, request: web.Request) -> web.StreamResponse:
        code = (HERE / request.match_info["name"]).read_bytes()
        return web.Response(body=code, content_type="text/javascript", charset="utf-8")

    async def progress(self, _: web.Request) -> web.StreamResponse:
        more = {"advice": HOW_TO_READ, "name": self._pack.stem, "installed": [*installed_voices()]}
        return web.json_response(self._progress() | more | {"folder": self._name})

    async def lines(self, _: web.Request) -> web.StreamResponse:
        """All at once, so that recording can go on while the server is stopped."""
        lines = (row.line for row in self._folder.rows)
        shown = [{"text": n.text, "ruby": ruby(n)} for n in lines]
        return web.json_response(shown)

    async def room(self, request: web.Request) -> web.StreamResponse:
        return web.json_response(examine(*await _sound(request))._asdict())

    async def finished(self, request: web.Request) -> web.StreamResponse:
        line, sound = self._folder.rows[self._number(request)].line, await _sound(request)
        return web.json_response(await asyncio.to_thread(reaches_the_end, *sound, line))

    async def line(self, request: web.Request) -> web.StreamResponse:
        return web.json_response(ruby(self._folder.rows[self._number(request)].line))

    async def take(self, request: web.Request) -> web.StreamResponse:
        sound = self._folder.take(self._number(request)).read_bytes()
        return web.Response(body=sound, content_type="audio/wav")

    async def spare(self, request: web.Request) -> web.StreamResponse:
        sound = self._folder.last_spare(self._number(request)).read_bytes()
        return web.Response(body=sound, content_type="audio/wav")

    async def use_spare(self, request: web.Request) -> web.StreamResponse:
        number = self._number(request)
        self._folder.use(number, self._folder.last_spare(number))
        return web.json_response(self._progress())

    async def save(self, request: web.Request) -> web.StreamResponse:
        """A flagged take replaces none, and silence is not kept."""
        number, (samples, rate) = self._number(request), await _sound(request)
        spare = None if is_silent(samples, rate) else self._folder.save(number, samples, rate)
        found = await asyncio.to_thread(problems, samples, rate, self._folder.rows[number].line)
        is_retake = self._folder.take(number).exists()
        if spare is None:
            outcome = "dropped"
        elif found and is_retake:
            outcome = "spare"
        else:
            self._folder.use(number, spare, "\n".join(found))
            outcome = "replaced" if is_retake else "saved"
        return web.json_response(self._progress() | {"problems": found, "outcome": outcome})

    async def build(self, request: web.Request) -> web.StreamResponse:
        if not self._progress()["done"]:
            raise BuildError("请先录一句。 Record a line first.")
        if not self._builder.is_running:
            self._built_from = self._take_times()
            self._builder.start()
        return await self.building(request)

    async def building(self, _: web.Request) -> web.StreamResponse:
        builder = self._builder
        state = {name: getattr(builder, name) for name in ("stage", "share", "told", "failure")}
        return web.json_response(state | {"running": builder.is_running})

    async def install(self, request: web.Request) -> web.StreamResponse:
        name = (await request.read()).decode(errors="replace")
        target = await asyncio.to_thread(install_pack, self._pack, name)
        told = f"已安装 Installed: {target}\nspeak -v {shlex.quote(name)} 你好"
        return web.json_response({"told": told})

    async def speak(self, request: web.Request) -> web.StreamResponse:
        text = (await request.read()).decode(errors="replace")
        if len(text) > LONGEST_TRIAL:
            raise BuildError(f"文字太长。 Try at most {LONGEST_TRIAL} characters here.")
        audio = await asyncio.to_thread(Voice.load(self._pack).synthesize, text)
        if audio.skipped or not audio.pcm:
            unspoken = audio.skipped[0].text if audio.skipped else text
            raise BuildError(f"无法朗读 Cannot speak: {unspoken!r}")
        sound = wav_header(audio.rate, len(audio.pcm)) + audio.pcm
        return web.Response(body=sound, content_type="audio/wav")


def make_app(studio: Studio) -> web.Application:
    app = web.Application(
        middlewares=[guard, studio.check_folder], client_max_size=4 * HIGHEST_RATE * LONGEST_SECONDS
    )
    app.router.add_get("/", studio.page)
    app.router.add_get(r"/{name:(page|microphone|outbox)\.js}", studio.module)
    app.router.add_get("/lines", studio.lines)
    app.router.add_post(r"/room/{rate:\d{1,6}}", studio.room)
    app.router.add_post(r"/finished/{number:\d{1,6}}/{rate:\d{1,6}}", studio.finished)
    app.router.add_get("/progress", studio.progress)
    app.router.add_get(r"/lines/{number:\d{1,6}}", studio.line)
    app.router.add_get(r"/takes/{number:\d{1,6}}", studio.take)
    app.router.add_put(r"/takes/{number:\d{1,6}}/{rate:\d{1,6}}", studio.save)
    app.router.add_get(r"/spares/{number:\d{1,6}}", studio.spare)
    app.router.add_post(r"/spares/{number:\d{1,6}}", studio.use_spare)
    app.router.add_post("/build", studio.build)
    app.router.add_get("/build", studio.building)
    app.router.add_post("/install", studio.install)
    app.router.add_post("/speak", studio.speak)
    return app
