"""Keeps web pages from using the server, unless they are its own or are allowed."""

import ipaddress
from collections.abc import Collection
from contextlib import suppress

from aiohttp import web
from aiohttp.typedefs import Handler
from yarl import URL

from shengyun.errors import OptionError
from shengyun.servers.web.cors import ANY
from shengyun.servers.web.requests import RequestError

_PAGE_SCHEMES = ("http://", "https://", "file://", "null")  # An extension has a scheme of its own.


def _name_in(host: str) -> str:
    """Gives the name in a Host header, without its port; or nothing if it is malformed."""
    with suppress(ValueError):
        url = URL(f"http://{host}")
        if not (url.user or url.path != "/" or url.query_string or url.fragment):
            return (url.raw_host or "").removesuffix(".")
    return ""


def parse_host(text: str) -> str:
    if text != ANY and ("*" in text or not _name_in(text)):
        raise OptionError(f"--allow-host takes * or a name such as tts.example.com, not {text!r}")
    return text if text == ANY else _name_in(text)


def _is_local(name: str) -> bool:
    """DNS rebinding needs a name that its owner can point here, so any address will do."""
    with suppress(ValueError):
        ipaddress.ip_address(name)
        return True
    return name == "localhost" or name.endswith(".localhost")


class Access:
    def __init__(self, origins: Collection[str], hosts: Collection[str]) -> None:
        self.origins, self._hosts = origins, hosts
        self.is_on_loopback = True  # Elsewhere the server has names that it cannot know.

    def _check_host(self, host: str) -> None:
        name = _name_in(host)
        if self.is_on_loopback and not (_is_local(name) or {name, ANY} & set(self._hosts)):
            raise RequestError(
                f"the host {host[:80]!r} is not allowed; see --allow-host", status=403
            )

    def _check_origin(self, origin: str, host: str) -> None:
        # A proxy may add TLS, and may give its own public name only in the Origin.
        is_own = origin.partition("://")[2] in (host.lower(), *self._hosts)
        is_listed = origin in self.origins or ANY in self.origins
        if origin.lower().startswith(_PAGE_SCHEMES) and not (is_own or is_listed):
            message = f"the origin {origin[:80]!r} is not allowed; see --allow-origin"
            raise RequestError(message, status=403)

    @web.middleware
    async def check(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        headers = request.headers
        if "Host" in headers:
            self._check_host(headers["Host"])
        origin = headers.get("Origin")
        # <audio src> sends no Origin, but the browser still says that another site asks.
        is_embedded = headers.get("Sec-Fetch-Dest", "document") != "document"
        if not origin and is_embedded and headers.get("Sec-Fetch-Site", "").endswith("-site"):
            origin = "/".join(headers.get("Referer", "null").split("/")[:3])
        if origin:
            self._check_origin(origin, headers.get("Host", ""))
        return await handler(request)
