"""The cookie that holds a visitor's secret.

The server sets it, because Safari keeps a cookie that a script has set for only seven days.
"""

from collections.abc import Mapping
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.status import HTTP_304_NOT_MODIFIED
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from peatdash.work import store

NAME = "peatdash_visitor"
# Format 1's cookie was not sent with a link from another site. So a visitor who comes by one with
# no cookie may have a secret after all, and their new one waits under this name.
_PROVISIONAL = "peatdash_newcomer"
_KEPT_S = store.KEPT_DAYS * 86_400


def secret(cookies: Mapping[str, str]) -> str:
    """The browser's own, or else a new one."""
    return store.token(cookies.get(NAME) or cookies.get(_PROVISIONAL))


def _with_secret(app: ASGIApp) -> ASGIApp:
    """`app`, with each page that it serves giving the browser a secret or renewing its own."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_secret(message: Message) -> None:
            if _starts_a_page(message):
                _set_secret(message, HTTPConnection(scope))
            await send(message)

        if _asks_for_a_page(scope):
            await app(scope, receive, send_with_secret)
        else:
            await app(scope, receive, send)

    return serve


def _asks_for_a_page(scope: Scope) -> bool:
    # Another site's POST arrives without the cookie, and a new secret would replace the old one.
    if scope["type"] != "http" or scope["method"] != "GET":
        return False
    if "/component/" in scope["path"]:  # a frame within a page, such as the map's
        return False
    return "text/html" in Headers(scope=scope).get("accept", "")


def _starts_a_page(message: Message) -> bool:
    if message["type"] != "http.response.start":
        return False
    if message["status"] == HTTP_304_NOT_MODIFIED:  # it names no content type
        return True
    return MutableHeaders(scope=message).get("content-type", "").startswith("text/html")


def _is_from_another_site(request: HTTPConnection) -> bool:
    if "sec-fetch-site" in request.headers:
        return request.headers["sec-fetch-site"] == "cross-site"
    referrer = urlsplit(request.headers.get("referer", "")).hostname
    return referrer not in (None, request.url.hostname)


def _set_secret(message: Message, request: HTTPConnection) -> None:
    name = NAME
    if NAME not in request.cookies and _is_from_another_site(request):
        name = _PROVISIONAL
    headers = MutableHeaders(scope=message)
    # Lax, so that a link from a chat or mail site brings the secret with it.
    attributes = f"Max-Age={_KEPT_S}; Path=/; HttpOnly; SameSite=Lax"
    headers.append("set-cookie", f"{name}={secret(request.cookies)}; {attributes}")
    headers["cache-control"] = "no-store"  # or a shared cache could give two visitors one secret


MIDDLEWARE = Middleware(_with_secret)
