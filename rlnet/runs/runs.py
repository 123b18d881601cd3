"""The one object that the dashboard talks to."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Self

from rlnet.files.stored import unpack_front
from rlnet.model import Front
from rlnet.network import Network
from rlnet.runs import naming
from rlnet.runs.dispatch.dispatcher import Dispatcher
from rlnet.runs.dispatch.tasks import borrows
from rlnet.runs.errors import MissingError, StoreError, damage_named
from rlnet.runs.records import Run
from rlnet.runs.store import passing as passing_runs
from rlnet.runs.store import rows, run_file
from rlnet.runs.store.cache import Cache
from rlnet.runs.store.database import Database
from rlnet.runs.store.inputs import Inputs
from rlnet.runs.store.pins import Pins
from rlnet.runs.store.studies import Studies, home_for
from rlnet.runs.store.sweeps import Sweeps
from rlnet.runs.workers.local.crew import LocalCrew, usual_workers
from rlnet.runs.workers.remote import crew_on
from rlnet.solver import Options

TIGHTER = 0.25
"""To keep improving a proven front is to ask for this share of the gap that is left."""


class Runs:
    """The studies in one data folder. Safe across threads, and across server processes.

    Nothing is solved until `start`. An unknown id raises `MissingError`, which is an `InputError`,
    and a folder or a record that cannot be used raises `StoreError`.
    """

    def __init__(self, data_dir: str | PathLike[str]) -> None:
        self.folder = Path(data_dir).expanduser().resolve()
        self._database = Database(self.folder)
        self._inputs = Inputs(self._database)
        self._fronts: Cache[Front] = Cache()
        self._dispatcher: Dispatcher | None = None
        self.put_network, self.network = self._inputs.put_network, self._inputs.network
        self.settings = self._inputs.settings
        self.put_upload, self.upload = self._inputs.put_upload, self._inputs.upload
        self.studies = Studies(self._database)
        self.pins = Pins(self._database, self._inputs)
        self.sweeps = Sweeps(self._database, self._inputs, self._wake)

    def start(self, workers: int | None = None, broker: str | None = None) -> Self:
        """Work through the queue: on at most `workers` local processes, or on Celery's."""
        make_crew = crew_on(broker) if broker else partial(LocalCrew, workers or usual_workers())
        self._dispatcher = self._dispatcher or Dispatcher(self._database, self._inputs, make_crew)
        return self

    def close(self) -> None:
        """End the local workers. Their runs are marked interrupted."""
        if self._dispatcher:
            self._dispatcher.close()
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def submit(
        self,
        network: Network | str,
        options: Options | None = None,
        name: str | None = None,
        start: str | None = None,
        *,
        study: str | None = None,
        passing: bool = False,
    ) -> str:
        """Queue a solve of a network, or of a stored one by its id. Gives the run's id.

        The method `auto` sets out from the run `start`, or else from the last run on the same
        sites. If `start` solved this very network, its front is the new run's first. Without a
        `name`, it is called by its number and by what has changed since the run before.

        It joins `study`, or else that of `start`, or the last study on the same sites, or a new
        one. A `passing` run lasts only until newer runs of its study have taken its place.
        """
        network_id = network if isinstance(network, str) else self.put_network(network)
        options, before = options or Options(), self._kept_before(start)
        before_id = before.id if before else None
        topic, changes = self._topic(self.network(network_id), options, before)
        with self._database.transaction() as db:
            rows.check_room(db, 1)
            study = home_for(db, network_id, study, start)
            number = 0 if passing else rows.next_number(db, study)
            usual = naming.PASSING + topic if passing else naming.numbered(number, topic)
            run_id = rows.insert_run(
                db, study, rows.name_or(name, usual), network_id, options, number=number,
                changes=changes, passing=passing, start_id=rows.existing(db, before_id),
            )  # fmt: skip
            if borrows(options):
                rows.copy_front(db, start, run_id)
            passing_runs.make_way(db)
        self._wake()
        return run_id

    def keep_improving(self, run_id: str, options: Options | None = None) -> None:
        """Queue a run again, however it ended. Its front and its proof can only get better.

        A gap that is already proven gives way to a smaller one, and a search that has converged
        takes the next seed, since the same again would find nothing.
        """
        run = self.get(run_id)
        options = options or run.options
        if run.summary and run.summary.gap is not None and run.summary.gap <= options.gap:
            options = options.changed(gap=float(f"{run.summary.gap * TIGHTER:.1g}"))
        if run.summary and run.summary.reason == "converged" and options.seed == run.options.seed:
            options = options.changed(seed=options.seed + 1)
        with self._database.transaction() as db:
            rows.check_room(db, 1)
            passing_runs.keep(db, run_id)
            db.execute(
                """UPDATE runs SET state = 'queued', message = '', options = ?, queued = ?,
                    earlier = earlier + spent, spent = 0,
                    turn = CASE WHEN sweep_id IS NULL THEN 0 ELSE turn END
                WHERE id = ? AND state NOT IN ('queued', 'running')""",
                (options.model_dump_json(), time.time(), run_id),
            )
        self._wake()

    def get(self, run_id: str) -> Run:
        found = rows.select_runs(self._database, "WHERE runs.id = ?", run_id)
        if not found:
            raise MissingError("run")
        trouble = self._dispatcher.trouble if self._dispatcher else ""
        return replace(found[0], message=trouble) if trouble and found[0].active else found[0]

    def front(self, run_id: str) -> Front | None:
        """The latest front, or None before the first. Quick unless it has just changed."""
        found = self._database.rows("SELECT version, network_id FROM runs WHERE id = ?", run_id)
        if not found:
            raise MissingError("run")
        version, network_id = found[0]
        load = partial(self._unpack_front, run_id, network_id)
        return self._fronts.get(run_id, load, version) if version else None

    def list(self, study: str | None = None) -> tuple[Run, ...]:
        """All runs or a study's, newest first: with sweeps' members, without overtaken ones."""
        clause = f"""WHERE study_id IS ifnull(?, study_id) AND NOT {passing_runs.OVERTAKEN}
            ORDER BY runs.rowid DESC"""
        return tuple(rows.select_runs(self._database, clause, study))

    def latest(self, study: str, network_id: str | None = None) -> Run | None:
        """A study's newest run outside sweeps; or the newest with one network's inputs."""
        clause = f"""WHERE study_id = ? AND sweep_id IS NULL AND NOT {passing_runs.OVERTAKEN}
            AND inputs = ifnull((SELECT inputs FROM networks WHERE id = ?), inputs)
            ORDER BY runs.rowid DESC LIMIT 1"""
        return next(iter(rows.select_runs(self._database, clause, study, network_id)), None)

    def keep(self, run_id: str) -> None:
        """Make a passing run last. Pinning, sweeping, renaming or improving it does so too."""
        with self._database.transaction() as db:
            passing_runs.keep(db, run_id)

    def stop(self, run_id: str) -> None:
        """Keeps what was found. A running run takes a moment to become stopped."""
        rows.stop_runs(self._database, "id", run_id)
        self._wake()

    def rename(self, run_id: str, name: str) -> None:
        statement = "UPDATE runs SET name = ?, passing = 0 WHERE id = ?"
        if not self._database.change(statement, rows.clean_name(name), run_id):
            raise MissingError("run")

    def duplicate(self, run_id: str) -> str:
        """A copy of the run as it stands, without its pins. Gives the copy's id."""
        self.keep(run_id)
        run = self.get(run_id)
        state, message = ("stopped", "") if run.active else (run.state, run.message)
        with self._database.transaction() as db:
            copy_id = rows.insert_run(
                db, run.study_id, rows.name_or(None, f"Copy of {run.name}"), run.network_id,
                run.options, state=state, message=message, spent=run.seconds,
            )  # fmt: skip
            rows.copy_front(db, run_id, copy_id)
        return copy_id

    def delete(self, run_id: str) -> None:
        """Ends it if it is running. Its pins stay. A sweep goes with its last member."""
        with self._database.transaction() as db:
            db.execute("DELETE FROM runs WHERE id = ?", (run_id,))
            db.execute("DELETE FROM sweeps WHERE id NOT IN (SELECT ifnull(sweep_id, '') FROM runs)")
        self._wake()

    def download(self, run_id: str) -> tuple[str, bytes]:
        """A file's name and its bytes: the run with its inputs and pins, for `open` anywhere."""
        run = self.get(run_id)
        network = self.network(run.network_id)
        pins = [(pin.name, self.pins.plan(pin.id)) for pin in self.pins.list(run_id)]
        own = [(name, plan) for name, plan in pins if naming.same_inputs(plan.network, network)]
        return run_file.write(run, self.front(run_id), own)

    def open(self, data: bytes, file_name: str, study: str | None = None) -> str:
        """Add a run from a file that `download` or `rlnet solve` wrote. Gives its id."""
        opened = run_file.read(data, file_name)
        network_id = self.put_network(opened.front.network)
        with self._database.transaction() as db:
            return run_file.insert(db, home_for(db, network_id, study), opened, network_id)

    def check_health(self) -> None:
        """Raises `StoreError` unless runs can be read, stored and handed out."""
        self._database.rows("SELECT * FROM service")
        if self._dispatcher and (self._dispatcher.trouble or not self._dispatcher.alive):
            raise StoreError(self._dispatcher.trouble or "The dispatcher has ended.")

    def _kept_before(self, start: str | None) -> Run | None:
        """The run `start`, or the one that it set out from if it is only passing."""
        with suppress(MissingError):
            run = self.get(start or "")
            return self.get(run.start_id or "") if run.passing else run
        return None

    def _topic(self, network: Network, options: Options, before: Run | None) -> tuple[str, str]:
        if before:
            with suppress(MissingError, StoreError):
                was = before.options
                if before.earlier_seconds:  # Keep improving chose these two, not the planner
                    was = was.changed(gap=options.gap, seed=options.seed)
                return naming.by_change((self.network(before.network_id), was), (network, options))
        return naming.name_of(network), ""

    def _unpack_front(self, run_id: str, network_id: str) -> Front:
        network = self.network(network_id)
        found = self._database.rows("SELECT data FROM fronts WHERE run_id = ?", run_id)
        with damage_named("front"):
            return unpack_front(found[0]["data"] if found else b"", network)

    def _wake(self) -> None:
        if self._dispatcher:
            self._dispatcher.wake()
