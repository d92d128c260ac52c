"""The optional password is HTTP Basic, with any user name, so that any instance can check it.

After a few wrong attempts, an address is throttled whether its password is right or wrong: an early
answer would tell a guesser which it was. Whoever has been right before is throttled separately, so
that a stranger at the same address cannot lock them out. A cookie marks such a browser (OWASP's
"device cookie"); a script is known by its address and user name.
"""

import hashlib
import hmac
import math
import mmap
import secrets
import threading
import time
from contextlib import suppress
from ipaddress import IPv6Address, IPv6Network

from flask import Flask, Response, after_this_request, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import TooManyRequests, Unauthorized

from vaxdash.text.language import _

FREE_ATTEMPTS = 10
SECONDS_PER_ATTEMPT = 1.0
LONGEST_WAIT_SECONDS = 4.0
MAX_WAITING_ATTEMPTS = 2  # in each worker, since each holds a thread
COOKIE = "vaxdash-browser"
COOKIE_SECONDS = 365 * 24 * 3600
_SLOTS = 2**16


class Attempts:
    """Each client has a leaky bucket, in memory that workers forked afterwards share.

    No lock is taken, because a killed worker would keep it. A race can only give an attempt away.
    """

    def __init__(self) -> None:
        self._salt = secrets.token_bytes(16)  # so that nobody can aim at another's slot
        self._empty_at = memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("d")
        self._trusted = memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("Q")

    def _hash(self, client: str) -> int:
        return int.from_bytes(
            hashlib.blake2b(client.encode(), digest_size=8, key=self._salt).digest()
        )

    def wait_seconds(self, client: str) -> float:
        backlog_seconds = self._empty_at[self._hash(client) % _SLOTS] - time.monotonic()
        return max(backlog_seconds - (FREE_ATTEMPTS - 1) * SECONDS_PER_ATTEMPT, 0.0)

    def charge(self, client: str) -> None:
        slot = self._hash(client) % _SLOTS
        since = max(self._empty_at[slot], time.monotonic())
        self._empty_at[slot] = since + SECONDS_PER_ATTEMPT

    def trust(self, client: str) -> None:
        self._trusted[self._hash(client) % _SLOTS] = self._hash(client)

    def trusts(self, client: str) -> bool:
        return self._trusted[self._hash(client) % _SLOTS] == self._hash(client)


def _address() -> str:
    """Return the client's address, or for IPv6 its /64, all of which one subscriber holds."""
    with suppress(ValueError):
        address = IPv6Address(request.remote_addr)
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
    return request.remote_addr or ""


def _unauthorized() -> Unauthorized:
    return Unauthorized(
        _("Enter the password. Any user name will do."),
        www_authenticate=WWWAuthenticate("basic", {"realm": "vaxdash", "charset": "UTF-8"}),
    )


def require_password(server: Flask, password: str, sub_path: str) -> None:
    attempts, waiting = Attempts(), threading.Semaphore(MAX_WAITING_ATTEMPTS)

    def signed(browser: str) -> str:
        return f"{browser}.{hmac.new(password.encode(), browser.encode(), 'sha256').hexdigest()}"

    def known_browser() -> str | None:
        cookie = request.cookies.get(COOKIE, "")
        is_ours = hmac.compare_digest(cookie.encode(), signed(cookie.partition(".")[0]).encode())
        return cookie if is_ours else None

    def mark_browser(response: Response) -> Response:
        response.set_cookie(
            COOKIE,
            signed(secrets.token_hex(16)),
            max_age=COOKIE_SECONDS,
            path=sub_path,
            secure=request.is_secure,
            httponly=True,
            samesite="Lax",
        )
        return response

    def throttle(client: str, seconds: float) -> None:
        if seconds > LONGEST_WAIT_SECONDS or not waiting.acquire(blocking=False):
            message = _("Too many wrong passwords. Try again in a few seconds.")
            raise TooManyRequests(message, retry_after=math.ceil(seconds))
        attempts.charge(client)
        time.sleep(seconds)
        waiting.release()

    @server.before_request
    def check_password() -> None:
        if request.endpoint == "healthz":
            return
        if (given := request.authorization) is None:
            raise _unauthorized()
        browser, user = known_browser(), f"{_address()} {given.username or ''}"
        client = browser or (user if attempts.trusts(user) else _address())
        if seconds := attempts.wait_seconds(client):
            throttle(client, seconds)
        if not hmac.compare_digest((given.password or "").encode(), password.encode()):
            if not seconds:
                attempts.charge(client)
            raise _unauthorized()
        attempts.trust(user)
        if browser is None:
            after_this_request(mark_browser)
