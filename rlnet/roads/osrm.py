"""A client of OSRM's table service, version 1."""

import http.client
import json
import time
import urllib.error
import urllib.request
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np

from rlnet.errors import Fault, InputError

TIMEOUT_SECONDS = 120
PAUSES = (0.5, 1.0, 3.0)
"""Seconds before each further try."""
_LONGEST_PAUSE = 30
_TRANSIENT = (408, 429, 500, 502, 503, 504)
_MOST_BYTES = 20_000_000
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Table(NamedTuple):
    """One way, from each origin (a row) to each destination. NaN where there is no route."""

    metres: np.ndarray
    seconds: np.ndarray
    origin_gaps: np.ndarray
    """The metres from each origin to the road at which its routes start."""
    destination_gaps: np.ndarray


class _TooBigError(Exception):
    """The server allows smaller tables than this."""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """The sites' positions go to the address that was given, and nowhere else."""

    def redirect_request(self, *_: Any) -> None:
        return None


class Osrm:
    """The server at `url`, such as http://127.0.0.1:5000. Raises `InputError` where it fails."""

    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(str(url).strip())
            is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_sound = False
        if not is_sound or parts.query or "@" in parts.netloc or not _is_plain(parts.geturl()):
            cause = "osrm must be an address like http://127.0.0.1:5000, with no login or query"
            raise InputError([Fault(cause, field="osrm")])
        self._host = parts.netloc
        path = parts.path.rstrip("/")
        service = path if "/table/v1/" in path else f"{path}/table/v1/driving"
        self._service = f"{parts.scheme}://{parts.netloc}{service}"
        proxies = urllib.request.ProxyHandler({} if parts.hostname in _LOOPBACK else None)
        self._opener = urllib.request.build_opener(proxies, _NoRedirects)

    def table(self, origins: np.ndarray, destinations: np.ndarray) -> Table:
        """Both are rows of latitude and longitude. A table that is too large is asked in halves."""
        try:
            return self._table(origins, destinations)
        except _TooBigError:
            if len(origins) == len(destinations) == 1:
                raise self._failure("refuses even a single trip as too large") from None
        if len(origins) >= len(destinations):
            a, b = (self.table(half, destinations) for half in np.array_split(origins, 2))
            metres, seconds, gaps, _ = map(np.concatenate, zip(a, b, strict=True))
            return Table(metres, seconds, gaps, a.destination_gaps)
        a, b = (self.table(origins, half) for half in np.array_split(destinations, 2))
        metres, seconds, _, gaps = map(np.hstack, zip(a, b, strict=True))
        return Table(metres, seconds, a.origin_gaps, gaps)

    def _table(self, origins: np.ndarray, destinations: np.ndarray) -> Table:
        shape = len(origins), len(destinations)
        points = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in [*origins, *destinations])
        numbers = list(map(str, range(sum(shape))))
        answer = self._get(
            f"{self._service}/{points}?annotations=distance,duration&generate_hints=false"
            f"&sources={';'.join(numbers[: shape[0]])}&destinations={';'.join(numbers[shape[0] :])}"
        )
        try:
            figures = [np.array(answer[name], dtype=float) for name in ("distances", "durations")]
            ends = (answer[name] for name in ("sources", "destinations"))
            gaps = [np.array([point.get("distance", 0) for point in e], dtype=float) for e in ends]
            shapes = [each.shape for each in (*figures, *gaps)]
            is_whole = (
                shapes == [shape, shape, shape[:1], shape[1:]] and not np.isinf(figures).any()
            )
        except (KeyError, TypeError, ValueError, AttributeError):
            is_whole = False
        if not is_whole:
            raise self._failure("did not answer with a whole table of distances and durations")
        # Between two points on one stretch of road, rounding can give a little less than nothing.
        return Table(np.maximum(figures[0], 0), np.maximum(figures[1], 0), *gaps)

    def _get(self, url: str) -> dict[str, Any]:
        for pause in (*PAUSES, None):
            try:
                with self._opener.open(url, timeout=TIMEOUT_SECONDS) as reply:
                    return self._accepted(reply.status, _whole_body(reply))
            except urllib.error.HTTPError as error:
                with error:
                    if error.code not in _TRANSIENT:
                        return self._accepted(error.code, error.read(_MOST_BYTES))
                trouble, wait = f"answers HTTP {error.code}", error.headers.get("Retry-After", "")
            except (OSError, http.client.HTTPException) as error:
                trouble, wait = f"does not answer ({getattr(error, 'reason', error)})", ""
            if pause is not None:
                time.sleep(min(int(wait[:9]), _LONGEST_PAUSE) if wait.isdecimal() else pause)
        raise self._failure(f"{trouble}, after {len(PAUSES) + 1} tries")

    def _accepted(self, status: int, body: bytes) -> dict[str, Any]:
        try:
            answer = json.loads(body)
            code = answer["code"]
        except (ValueError, KeyError, TypeError, RecursionError):
            answer, code = {}, None
        if code == "TooBig" or status in (413, 414):
            raise _TooBigError
        if code is None:
            raise self._failure(f"answers HTTP {status}, and not as OSRM does; check its address")
        if code != "Ok":
            raise self._failure(f"refuses with {code}: {answer.get('message', 'no reason')}"[:200])
        return answer

    def _failure(self, what: str) -> InputError:
        cause = f"the road server at {self._host} {what}. Nothing was changed"
        return InputError([Fault(cause, field="osrm", code="osrm_failed")])


def _is_plain(url: str) -> bool:
    return url.isascii() and url.isprintable() and " " not in url


def _whole_body(reply: http.client.HTTPResponse) -> bytes:
    body = reply.read(_MOST_BYTES)
    if reply.length and len(body) < _MOST_BYTES:
        raise http.client.IncompleteRead(b"", reply.length)
    return body
