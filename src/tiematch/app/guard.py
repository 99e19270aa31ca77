"""Let in only this computer's own browser, with the key; and tell it to trust nothing else."""

from secrets import compare_digest, token_urlsafe

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_UPLOAD = 200 * 2**20
"""A saved round is about a third larger than its files, and has its result too."""
_COOKIE = "tiematch"
_HEADERS = {
    "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    # With "no-referrer", a browser would send our own forms with an Origin of "null".
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cross-origin-opener-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    """A browser sends a host's cookies to all its ports, so a cookie alone opens nothing here.

    The printed key is exchanged for a secret folder and a cookie that is sent only within it. A
    request needs both. Another program on this host knows no such folder, so it gets no cookie.
    """

    def __init__(self, app: ASGIApp, key: str, port: int) -> None:
        self._app, self._key = app, key
        self._hosts = (f"127.0.0.1:{port}", f"localhost:{port}")
        self._folder, self._cookie = f"/{token_urlsafe(12)}/", token_urlsafe(24)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if (own := self._response(HTTPConnection(scope))) is not None:
            await own(scope, receive, send_with_headers)
        else:
            within = {**scope, "path": scope["path"][len(self._folder) - 1 :]}
            await self._app(within, receive, send_with_headers)

    def _response(self, request: HTTPConnection) -> Response | None:
        """None for a request that is let in. It is judged before any of the body is read."""
        headers, host, path = request.headers, request.headers.get("host"), request.scope["path"]
        if host not in self._hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse("This request came from another site.", 403)
        if path == "/" and _is_same(request.query_params.get("key"), self._key):
            entering = RedirectResponse(self._folder, 303)
            entering.set_cookie(
                _COOKIE, self._cookie, path=self._folder, httponly=True, samesite="strict"
            )
            return entering
        is_within = _is_same(path[: len(self._folder)], self._folder)
        if not (is_within and _is_same(request.cookies.get(_COOKIE), self._cookie)):
            return PlainTextResponse("Open the whole address that tiematch printed.", 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse("An upload must state its length.", 411)
        if int(headers.get("content-length", 0)) > MOST_UPLOAD:
            return PlainTextResponse(f"An upload is at most {MOST_UPLOAD // 2**20} MB.", 413)
        return None


def _is_same(text: str | None, secret: str) -> bool:
    return compare_digest((text or "").encode(errors="replace"), secret.encode())
