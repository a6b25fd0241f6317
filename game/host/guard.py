"""What every request passes first: the checks of host, origin, size and the instructor's key."""

import ipaddress
import secrets
import socket
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from game.host.limits import LONGEST_CONSOLE_REQUEST, LONGEST_MESSAGE, LONGEST_PATH

CONSOLE = "/console"  # all that is under it is the instructor's alone
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; frame-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"
)
_HEADERS = {
    "content-security-policy": _POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


def is_same_secret(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode("utf-8", "replace"), secret.encode())


class Guard:
    def __init__(self, app: ASGIApp, key: str, port: int, public_url: str | None) -> None:
        self._app, self._key, self._public_url = app, key, public_url
        self._cookie = f"wayout-{port}"  # browsers share cookies between the ports of a machine
        own = socket.gethostname().lower()
        self._names = {"localhost", own, f"{own}.local", urlsplit(public_url or "").hostname or own}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)
        has_key = is_same_secret(request.query_params.get("key", ""), self._key)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                if has_key:
                    secure = "; Secure" if scope["scheme"] == "https" else ""
                    cookie = f"{self._cookie}={self._key}; Path={CONSOLE}; HttpOnly; SameSite=Lax{secure}"
                    headers.append("set-cookie", cookie)
            await send(message)

        if not (refusal := self._refusal(request, has_key)):
            await self._app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await refusal(scope, receive, send_with_headers)

    def _refusal(self, request: HTTPConnection, has_key: bool) -> Response | None:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if not self._is_own(host):
            return PlainTextResponse("This host is not known by that name. See --public-url.", 400)
        if origin not in (None, f"http://{host}", f"https://{host}", self._public_url):
            return PlainTextResponse("Pages of other sites may not use this host.", 403)
        in_console = f"{request.scope['path']}/".startswith(f"{CONSOLE}/")
        if in_console and not (has_key or is_same_secret(request.cookies.get(self._cookie, ""), self._key)):
            words = (
                "This is the instructor's console. Open it by the link that the host showed as it started."
            )
            return PlainTextResponse(words, 403)
        if len(request.scope["path"]) > LONGEST_PATH:
            return JSONResponse({"problems": ["That address is too long to be one of this host's."]}, 414)
        length = request.headers.get("content-length", "0")
        most = LONGEST_CONSOLE_REQUEST if in_console else LONGEST_MESSAGE
        if "transfer-encoding" in request.headers:
            return JSONResponse({"problems": ["A request must state its length."]}, 411)
        if not length.isdecimal() or int(length) > most:
            return JSONResponse({"problems": [f"That is over the limit of {most:,} bytes."]}, 413)
        return None

    def _is_own(self, host: str) -> bool:
        """Another site can point a name of its own at this machine, but it cannot pose as an address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or bool(ipaddress.ip_address(name))
        except ValueError:
            return False
