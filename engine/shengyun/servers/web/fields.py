"""Reads a request's fields, from its URL and from a body of any kind."""

import asyncio
import json
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import NamedTuple
from urllib.parse import parse_qsl

from aiohttp import BodyPartReader, web
from aiohttp.helpers import parse_mimetype
from aiohttp.http import HttpProcessingError

from shengyun.documents.formats import MEDIA_TYPES, markup_of_file
from shengyun.documents.input.decode import codec_name, decode, decode_file
from shengyun.errors import TextError
from shengyun.servers.web.requests import Fields, RequestError

MAX_BYTES = 128 * 1024  # in a body or a URL: the longest text, at 12 escaped bytes a character
READ_SECONDS = 30


class Raw(NamedTuple):
    data: bytes
    charset: str | None = None  # that its Content-Type gives
    is_file: bool = False


def _form_charset(label: str | None) -> str | None:
    """Java's clients label any form as Latin-1, which has no Chinese, so that label is ignored."""
    return None if not label or _known(label) == "iso8859-1" else label


def _form(form: bytes, label: str | None = None) -> dict[str, Raw]:
    pairs = parse_qsl(form.decode("latin-1"), encoding="latin-1")
    return {name: Raw(value.encode("latin-1"), _form_charset(label)) for name, value in pairs}


def _stated(markup: str | None) -> dict[str, Raw]:
    return {"markup": Raw(markup.encode())} if markup else {}


def _query(request: web.Request) -> dict[str, Raw]:
    return _form(request.raw_path.partition("?")[2].encode(errors="surrogateescape"))


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise web.HTTPRequestEntityTooLarge(MAX_BYTES, size)


@asynccontextmanager
async def _within_limits(request: web.Request) -> AsyncIterator[None]:
    try:
        _check_size(request.content_length or 0)
        async with asyncio.timeout(READ_SECONDS):
            yield
    except web.HTTPRequestEntityTooLarge:
        raise RequestError(
            f"the body is over the limit of {MAX_BYTES:,} bytes", status=413
        ) from None
    except web.RequestPayloadError:
        raise RequestError("the body is not encoded as its headers say") from None
    except TimeoutError:
        raise RequestError(f"the body did not arrive in {READ_SECONDS} s", status=408) from None


async def _body(request: web.Request) -> bytes:
    async with _within_limits(request):
        return await request.read()


async def _parts(request: web.Request) -> tuple[dict[str, Raw], str | None]:
    """Gives the fields, and the format that the text's media type or suffix states.

    `request.post` would take every field for UTF-8, and write files to disk.
    """
    parts, markup = {}, None
    try:
        async with _within_limits(request):
            async for part in await request.multipart():
                if not isinstance(part, BodyPartReader):
                    raise ValueError("a field has several parts")
                data = bytes(await part.read(decode=True))
                _check_size(request.content.total_bytes)
                if part.name and data:  # as in a URL, an empty field is one not given
                    kind = parse_mimetype(part.headers.get("Content-Type", ""))
                    charset = _form_charset(kind.parameters.get("charset"))
                    parts[part.name] = Raw(data, charset, part.filename is not None)
                    if part.name == "text":
                        markup = MEDIA_TYPES.get(f"{kind.type}/{kind.subtype}")
                        markup = markup or markup_of_file(part.filename or "")
    except (ValueError, RuntimeError, AssertionError, HttpProcessingError) as error:
        cause = str(getattr(error, "message", error))[:100]
        raise RequestError(f"cannot read the multipart form: {cause}") from None
    return parts, markup


def _known(charset: str) -> str:
    try:
        return codec_name(charset)
    except TextError as error:
        raise RequestError(str(error).replace("encoding", "charset", 1), "charset") from None


def _charset(raw: Mapping[str, Raw]) -> str | None:
    return _known(raw["charset"].data.decode(errors="replace")) if "charset" in raw else None


def _text(raw: Raw, name: str, charset: str | None) -> str:
    if charset := charset or raw.charset:
        _known(charset)
    try:
        return (decode_file if raw.is_file else decode)(
            raw.data, charset, name, "the charset field"
        )
    except TextError as error:
        raise RequestError(str(error), name) from None


def _decoded(raw: Mapping[str, Raw]) -> Fields:
    """Settings stay ASCII beside a text in UTF-16."""
    charset = _charset(raw)
    return {
        name: field.data.decode()
        if name != "text" and field.data.isascii()
        else _text(field, name[:40], charset)
        for name, field in raw.items()
        if name != "key"
    }


def _json(request: web.Request, body: bytes) -> Fields:
    text = _text(Raw(body, _form_charset(request.charset)), "the body", _charset(_query(request)))
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise RequestError(f"the body is not JSON: {error}") from None
    if not isinstance(fields, dict):
        raise RequestError("the body must be a JSON object")
    return fields


def key_in_url(request: web.Request) -> bytes:
    """Gives it as it was sent, since a key need not look like text."""
    return _query(request).get("key", Raw(b"")).data


async def json_fields(request: web.Request) -> Fields:
    return _json(request, await _body(request))


async def any_fields(request: web.Request) -> Fields:
    """The body's fields win over the URL's, and both over a format that a media type states."""
    query, kind = _query(request), request.content_type
    if kind == "multipart/form-data":
        parts, markup = await _parts(request)
        return _decoded(_stated(markup) | query | parts)
    body = await _body(request)
    if body and (kind == "text/plain" or kind in MEDIA_TYPES):
        text = Raw(body, request.charset, is_file=True)
        return _decoded(_stated(MEDIA_TYPES.get(kind)) | query | {"text": text})
    if body and (kind == "application/json" or body.startswith(b"{")):
        return {**_decoded(query), **_json(request, body)}
    return _decoded(query | _form(body, request.charset if body else None))
