"""Reads a request's fields, from its URL and from a body of any kind."""

import asyncio
import json
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple
from urllib.parse import parse_qsl

from aiohttp import BodyPartReader, web
from aiohttp.helpers import parse_mimetype
from aiohttp.http import HttpProcessingError

from shengyun.servers.web.encodings import check_charset, decoded, is_true_label
from shengyun.servers.web.orders import Fields, Refusal

MOST_BYTES = 128 * 1024  # in a body or a URL: the longest text, at 12 escaped bytes a character
READ_SECONDS = 30


class Raw(NamedTuple):
    data: bytes
    charset: str | None = None  # that its Content-Type gives


def _form(form: bytes, label: str | None = None) -> dict[str, Raw]:
    pairs = parse_qsl(form.decode("latin-1"), encoding="latin-1")
    return {name: _labelled(value.encode("latin-1"), label) for name, value in pairs}


def _labelled(data: bytes, label: str | None) -> Raw:
    return Raw(data, label if label and is_true_label(label, data) else None)


def _query(request: web.Request) -> dict[str, Raw]:
    return _form(request.raw_path.partition("?")[2].encode(errors="surrogateescape"))


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise web.HTTPRequestEntityTooLarge(MOST_BYTES, size)


@asynccontextmanager
async def _within_limits(request: web.Request) -> AsyncIterator[None]:
    try:
        _check_size(request.content_length or 0)
        async with asyncio.timeout(READ_SECONDS):
            yield
    except web.HTTPRequestEntityTooLarge:
        raise Refusal(f"the body is over the limit of {MOST_BYTES:,} bytes", status=413) from None
    except web.RequestPayloadError:
        raise Refusal("the body is not encoded as its headers say") from None
    except TimeoutError:
        raise Refusal(f"the body did not arrive in {READ_SECONDS} s", status=408) from None


async def _body(request: web.Request) -> bytes:
    async with _within_limits(request):
        return await request.read()


async def _parts(request: web.Request) -> dict[str, Raw]:
    """`request.post` would take every field for UTF-8, and write files to disk."""
    parts = {}
    try:
        async with _within_limits(request):
            async for part in await request.multipart():
                if not isinstance(part, BodyPartReader):
                    raise ValueError("a field has several parts")
                data = bytes(await part.read(decode=True))
                _check_size(request.content.total_bytes)
                if part.name and data:  # as in a URL, an empty field is one not given
                    kind = parse_mimetype(part.headers.get("Content-Type", ""))
                    parts[part.name] = _labelled(data, kind.parameters.get("charset"))
    except (ValueError, RuntimeError, AssertionError, HttpProcessingError) as error:
        cause = str(getattr(error, "message", error))[:100]
        raise Refusal(f"cannot read the multipart form: {cause}") from None
    return parts


def _charset(raw: Mapping[str, Raw]) -> str | None:
    return check_charset(raw["charset"].data.decode(errors="replace")) if "charset" in raw else None


def _decoded(raw: Mapping[str, Raw]) -> Fields:
    """Settings stay ASCII beside a text in UTF-16."""
    charset = _charset(raw)
    return {
        name: data.decode()
        if name != "text" and data.isascii()
        else decoded(data, name[:40], charset or label)
        for name, (data, label) in raw.items()
        if name != "key"
    }


def _json(body: bytes, charset: str | None) -> Fields:
    try:
        try:
            fields = json.loads(decoded(body, "the body", charset) if charset else body)
        except UnicodeDecodeError:  # curl on Windows sends GBK
            fields = json.loads(decoded(body, "the body"))
    except (ValueError, RecursionError) as error:
        raise Refusal(f"the body is not JSON: {error}") from None
    if not isinstance(fields, dict):
        raise Refusal("the body must be a JSON object")
    return fields


def keys_in_url(request: web.Request) -> list[bytes]:
    """As it was sent, since a key need not look like text, and as UTF-8 if it was not."""
    keys = [_query(request).get("key", Raw(b"")).data]
    with suppress(Refusal):
        keys.append(decoded(keys[0], "key").encode())
    return keys


async def json_fields(request: web.Request) -> Fields:
    return _json(await _body(request), _charset(_query(request)))


async def any_fields(request: web.Request) -> Fields:
    """The body's fields win over the URL's."""
    query = _query(request)
    if request.content_type == "multipart/form-data":
        return _decoded(query | await _parts(request))
    body = await _body(request)
    if body and request.content_type == "text/plain":
        return _decoded(query | {"text": Raw(body, request.charset)})
    if body and (request.content_type == "application/json" or body.startswith(b"{")):
        return {**_decoded(query), **_json(body, _charset(query))}
    return _decoded(query | _form(body, request.charset))
