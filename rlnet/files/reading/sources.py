"""From files, folders and zips to tables and the text of settings files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from os.path import isdir
from pathlib import Path, PurePosixPath

from rlnet.errors import Fault, InputError
from rlnet.files import disk, stored
from rlnet.files.archive import MANIFEST
from rlnet.files.reading import limits
from rlnet.files.reading.context import Context
from rlnet.files.reading.findings import Findings, Question
from rlnet.files.reading.formats import archive, delimited, geojson, text, workbook
from rlnet.files.reading.roles import contents
from rlnet.files.reading.tables.layout import find_table
from rlnet.files.reading.tables.margins import with_margins_apart
from rlnet.files.reading.tables.sections import sections
from rlnet.files.reading.tables.table import Table
from rlnet.files.reading.values.titles import by_exact_name, by_name
from rlnet.phrases import listing

SUFFIXES = (
    *(".csv", ".tsv", ".tab", ".txt", ".toml", ".geojson"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
)


@dataclass(frozen=True)
class Source:
    """A file, or the folder at `path`."""

    name: str
    data: bytes | None = None
    path: Path | None = None
    kind: str | None = None
    """The kind of site that the planner says it lists."""

    @classmethod
    def at(cls, path: str | PathLike[str], kind: str | None = None) -> "Source":
        return cls(Path(path).name or str(path), path=disk.path_of(path), kind=kind)


@dataclass
class Loader:
    """Collects what sources hold."""

    context: Context
    findings: Findings
    tables: list[Table] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    """The text of each TOML file."""
    unread: list[Fault] = field(default_factory=list)
    """The faults of files in a folder or zip that may have nothing to do with the network."""

    def load(self, source: Source) -> None:
        with self.findings.reading(source.name):
            if source.path is not None and isdir(source.path):  # noqa: PTH112 (Path.is_dir may raise)
                if source.kind:
                    raise InputError(f"this is a folder, not a list of {source.kind} sites")
                self._bundle(_folder(source.path))
                return
            data = source.data if source.path is None else _bytes(source.path)
            limits.FILE_BYTES.check(len(data := data or b""))
            if archive.is_zip(data) and not workbook.is_workbook(data):
                self._zip(data, source.kind)
            else:
                self._file(source.name, data, source.kind)

    def _zip(self, data: bytes, kind: str | None) -> None:
        with archive.opened(data) as packed:
            entries = [entry for entry in packed.infolist() if not entry.filename.endswith("/")]
            paths = [PurePosixPath(entry.filename.replace("\\", "/")) for entry in entries]
            short = len({path.name for path in paths}) == len(paths)
            members = {
                path.name if short else str(path): partial(archive.unpacked, packed, entry)
                for path, entry in zip(paths, entries, strict=True)
                if "__MACOSX" not in path.parts
            }
            self._bundle(members, kind)

    def _bundle(self, members: Mapping[str, Callable[[], bytes]], kind: str | None = None) -> None:
        """Beside a sites file, only the files named for a table belong to the network."""
        paths = {name: PurePosixPath(name) for name in members}
        named = {
            name: by_exact_name(path.stem)
            for name, path in paths.items()
            if path.suffix.lower() in SUFFIXES and not path.name.startswith((".", "~$"))
        }
        whole = "sites" in named.values()
        if not whole and not {stored.RUN_FILE, MANIFEST}.isdisjoint(members):
            raise InputError("this is a run, not a network. To solve it further, use --start")
        used = [
            name
            for name, content in named.items()
            if content or not (whole or name.lower().endswith((".txt", ".toml")))
        ] or list(named)
        if not used:
            raise InputError("there is no sites.csv here, and no other table")
        if others := [name for name in named if name not in used]:
            self.findings.note("", f"Left out {listing(others)}: not named for a table.")
        unpacked = 0
        for name in used:
            with self.findings.reading(name):
                data = members[name]()
                unpacked += archive.unpacked_size(data)
                limits.UNPACKED_BYTES.check(unpacked)
                self._member(name, data, kind)

    def _member(self, name: str, data: bytes, kind: str | None) -> None:
        try:
            self._file(name, data, kind)
        except InputError as error:
            is_asked = any(isinstance(fault, Question) for fault in error.faults)
            if is_asked or by_name(PurePosixPath(name).stem):
                raise
            self.unread += [replace(fault, file=name) for fault in error.faults]

    def _file(self, name: str, data: bytes, kind: str | None) -> None:
        if workbook.is_workbook(data):
            grids = workbook.sheets(data, name, self.context.choices.sheet, self.findings)
        else:
            decoded = text.decode(data, name, self.context.choices.encoding, self.findings)
            if name.lower().endswith(".toml") and not kind:
                self.settings[name] = decoded
                return
            if geojson.is_json(decoded):
                grids = [geojson.points(decoded, name, self.findings)]
            else:
                grids = [delimited.split(decoded, name)]
        if not any(grid.rows for grid in grids):
            raise InputError("the file is empty")
        parts = [part for grid in grids for part in sections(delimited.unwrapped(grid))]
        tables = [table for part in parts for table in with_margins_apart(find_table(part))]
        for table in tables:
            table.context = self.context
            # Two files of one name, from different folders, must not be taken for each other.
            while any(other.name == table.name for other in self.tables):
                table.name += f" ({kind or 'again'})"
        self.tables += tables
        contents.sort_out(tables, kind, self.context.choices)


def _folder(path: Path) -> dict[str, Callable[[], bytes]]:
    try:
        files = sorted(file for file in path.iterdir() if not file.is_dir())
    except OSError as error:
        raise InputError(f"the folder cannot be read: {error.strerror}") from None
    limits.FILES.check(len(files))
    return {file.name: partial(_bytes, file) for file in files}


def _bytes(path: Path) -> bytes:
    try:
        limits.FILE_BYTES.check(size := path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(size or int(limits.FILE_BYTES.most) + 1)  # A pipe has no size.
    except FileNotFoundError:
        raise InputError(f"there is no file or folder {path}") from None
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}") from None
    limits.FILE_BYTES.check(len(data))
    return data
