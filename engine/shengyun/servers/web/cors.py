"""Lets web apps on chosen origins call the server (CORS).

A chat app that runs in a browser cannot read a reply or send a key without these headers.
"""

from collections.abc import Collection
from contextlib import suppress

from aiohttp import web
from aiohttp.typedefs import Handler
from yarl import URL

from shengyun.errors import OptionError
from shengyun.servers.web.requests import RequestError

ANY = "*"
READABLE_HEADERS = "Allow, Retry-After, WWW-Authenticate"
PREFLIGHT_SECONDS = 600


def parse_origin(text: str) -> str:
    """As a browser writes it, or it would never match."""
    if text in (ANY, "null"):
        return text
    with suppress(ValueError):
        url = URL(text)
        bare = url.path == "/" and not (url.query_string or url.fragment or url.user)
        if bare and url.scheme and url.host and not set(url.host) & set("*, "):
            return f"{url.scheme}://{url.host_port_subcomponent}"
    raise OptionError(f"--allow-origin takes * or one such as https://example.com, not {text!r}")


class Origins:
    def __init__(self, allowed: Collection[str]) -> None:
        self._allowed = allowed

    def _granted(self, request: web.Request) -> str | None:
        if ANY in self._allowed:
            return ANY
        origin = request.headers.get("Origin", "")
        return origin if origin in self._allowed else None

    @web.middleware
    async def preflights(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """They carry no key. Any path passes, so that the app can read why it is wrong."""
        asked = request.headers
        if request.method != "OPTIONS" or "Access-Control-Request-Method" not in asked:
            return await handler(request)
        if not self._granted(request):
            origin = asked.get("Origin", "")[:80]
            raise RequestError(
                f"the origin {origin!r} is not allowed; see --allow-origin", status=403
            )
        headers = {
            "Access-Control-Allow-Methods": "GET, POST",
            "Access-Control-Max-Age": str(PREFLIGHT_SECONDS),
        }
        # OpenAI's client adds headers of its own.
        if (names := asked.get("Access-Control-Request-Headers")) and names.isprintable():
            headers["Access-Control-Allow-Headers"] = names
        if "Access-Control-Request-Private-Network" in asked:
            headers["Access-Control-Allow-Private-Network"] = "true"
        return web.Response(status=204, headers=headers)

    async def add_headers(self, request: web.Request, response: web.StreamResponse) -> None:
        response.headers["Vary"] = "Origin"
        if origin := self._granted(request):
            response.headers["Access-Control-Allow-Origin"] = origin
            response.headers["Access-Control-Expose-Headers"] = READABLE_HEADERS
