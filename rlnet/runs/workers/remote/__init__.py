"""Workers on other machines: Celery on Redis, which is an optional extra."""

from functools import partial
from importlib.util import find_spec
from urllib.parse import parse_qsl, urlsplit

from rlnet.errors import InputError
from rlnet.runs.workers.crew import MakeCrew

TLS_OPTIONS = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile", "ssl_check_hostname", "ssl_cert_reqs")
"""redis-py and kombu both read the URL, and each fails on options that only the other knows."""
CERTIFICATE_CHECKS = ("required", "optional", "none")


def crew_on(broker: str) -> MakeCrew:
    _check(broker)
    from rlnet.runs.workers.remote.crew import RemoteCrew

    return partial(RemoteCrew, broker)


def work_for(broker: str, threads: int | None = None) -> None:
    """Solve what servers send through this broker, until the process is told to end."""
    _check(broker)
    from rlnet.runs.workers.remote.worker import RemoteWorker

    RemoteWorker(broker, threads).serve()


def _check(broker: str) -> None:
    try:
        url = urlsplit(broker)
        database = url.path.removeprefix("/") or "0"
        sound = url.scheme in ("redis", "rediss") and url.hostname and url.port != 0
    except ValueError:
        sound = False
    if not (sound and database.isdigit()):
        # The URL is not repeated, since it may hold a password.
        raise InputError("broker must be a URL of the form redis://[:PASSWORD@]HOST[:PORT][/0]")
    for name, value in parse_qsl(url.query):
        if url.scheme != "rediss" or name not in TLS_OPTIONS:
            raise InputError(f"only a rediss:// broker takes options: {', '.join(TLS_OPTIONS)}")
        if name == "ssl_cert_reqs" and value not in CERTIFICATE_CHECKS:
            raise InputError(f"ssl_cert_reqs must be one of {', '.join(CERTIFICATE_CHECKS)}")
    if not (find_spec("celery") and find_spec("redis")):
        raise InputError('a broker needs the Celery extra: pip install "rlnet[celery]"')
