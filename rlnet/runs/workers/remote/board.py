"""What a server and its Celery workers share in Redis.

A Celery message holds only a ticket. The task, the latest report and the request to stop are in
a hash under that ticket, so a report replaces the one before and nothing piles up while the server
is away. Whoever first writes its name into the hash does the work, so a message that is delivered
twice is harmless.
"""

import ssl
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from celery import Celery
from redis import Redis

from rlnet.runs.workers.messages import Report, Task

TASK_NAME = "rlnet.solve"
QUEUE_NAME = "rlnet"
WORKERS_KEY = "rlnet:workers"

IDLE, COMPILING, STARTING = "idle", "compiling", "starting"
"""What a worker is doing, unless it names a ticket."""

ANSWER_SECONDS = 5
PRESENCE_SECONDS = 10
KEEP_SECONDS = 7 * 86_400
KEEP_CLOSED_SECONDS = 3_600


def celery_app(broker: str) -> Celery:
    app = Celery("rlnet", set_as_current=False)
    url = broker.replace(";", "%3B")  # to kombu, a semicolon starts a second broker
    tls = urlsplit(broker).scheme == "rediss"
    app.conf.update(
        # Unlike broker_url, these two are not overridden by a stray CELERY_BROKER_URL.
        broker_read_url=url,
        broker_write_url=url,
        # Left to itself, kombu accepts any certificate. Options in the URL replace this.
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if tls else False,
        # Otherwise a worker ends when Redis refuses a command, as it does during a failover.
        broker_channel_error_retry=True,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={
            "socket_connect_timeout": ANSWER_SECONDS,
            "socket_timeout": ANSWER_SECONDS,
        },
        accept_content=["json"],
        task_serializer="json",
        task_default_queue=QUEUE_NAME,
        task_ignore_result=True,
        task_publish_retry=False,
        # Together, these keep a busy worker from holding a message that an idle one could take.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_redirect_stdouts=False,
    )
    return app


def address(broker: str) -> str:
    """The broker's host and port, without its password."""
    return urlsplit(broker).netloc.rpartition("@")[2]


@dataclass(frozen=True)
class Posting:
    """How an attempt stands on the board."""

    unclaimed: bool
    reports: int


class Board:
    """Every method may raise `redis.RedisError`."""

    def __init__(self, broker: str) -> None:
        self._redis: Any = Redis.from_url(
            broker, socket_timeout=ANSWER_SECONDS, socket_connect_timeout=ANSWER_SECONDS
        )

    def close(self) -> None:
        self._redis.close()

    # The server's side.

    def post(self, task: Task) -> None:
        self._write(task.ticket, {"task": task.encode()})

    def workers(self) -> list[str]:
        """What each live worker is doing."""
        keys = list(self._redis.smembers(WORKERS_KEY))
        doing = self._redis.mget(keys) if keys else []
        if gone := [key for key, what in zip(keys, doing, strict=True) if what is None]:
            self._redis.srem(WORKERS_KEY, *gone)
        return [what.decode() for what in doing if what is not None]

    def postings(self, tickets: Sequence[str]) -> dict[str, Posting]:
        batch = self._redis.pipeline()
        for ticket in tickets:
            batch.hexists(_key(ticket), "task").hmget(_key(ticket), "worker", "reports")
        found = batch.execute()
        return {
            ticket: Posting(unclaimed=posted and not worker, reports=int(reports or 0))
            for ticket, posted, (worker, reports) in zip(
                tickets, found[::2], found[1::2], strict=True
            )
        }

    def latest_report(self, ticket: str) -> Report | None:
        data = self._redis.hget(_key(ticket), "report")
        return Report.decode(data) if data else None

    def ask_to_stop(self, ticket: str) -> None:
        self._write(ticket, {"stop": 1})

    def close_attempt(self, ticket: str) -> None:
        """What stays for a while keeps a late worker from starting, and stops one that has."""
        key = _key(ticket)
        batch = self._redis.pipeline().delete(key).hset(key, mapping={"stop": 1, "worker": "none"})
        batch.expire(key, KEEP_CLOSED_SECONDS).execute()

    # The worker's side.

    def be_present(self, worker: str, doing: str) -> None:
        key = f"rlnet:worker:{worker}"
        self._redis.pipeline().set(key, doing, ex=PRESENCE_SECONDS).sadd(WORKERS_KEY, key).execute()

    def leave(self, worker: str) -> None:
        self._redis.delete(f"rlnet:worker:{worker}")

    def claim(self, ticket: str, worker: str) -> bytes | None:
        """The encoded task, for the first to ask only."""
        key = _key(ticket)
        batch = self._redis.pipeline().hsetnx(key, "worker", worker)
        first, task, *_ = (
            batch.hget(key, "task").hdel(key, "task").expire(key, KEEP_SECONDS).execute()
        )
        return task if first else None

    def report(self, report: Report, count: int) -> None:
        self._write(report.ticket, {"report": report.encode(), "reports": count})

    def asked_to_stop(self, ticket: str) -> bool:
        return bool(self._redis.hexists(_key(ticket), "stop"))

    def _write(self, ticket: str, fields: dict[str, Any]) -> None:
        key = _key(ticket)
        self._redis.pipeline().hset(key, mapping=fields).expire(key, KEEP_SECONDS).execute()


def _key(ticket: str) -> str:
    return f"rlnet:attempt:{ticket}"
