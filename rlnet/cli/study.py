"""`rlnet study`."""

from argparse import ArgumentParser, Namespace
from itertools import count

from rlnet.cli import progress, shared
from rlnet.files.disk import check_writable, path_of, write_file
from rlnet.network.generator import EXAMPLES
from rlnet.paper.study import Study, StudyOptions


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=path_of,
        required=True,
        metavar="DIR",
        help="a folder for the results",
    )
    parser.add_argument(
        "--example", type=int, choices=EXAMPLES, action="append",
        help="only this example; may be repeated. The first is the one that is swept",
    )  # fmt: skip
    parser.add_argument(
        "--small", action="store_true", help="a trial run, on examples a quarter of the size"
    )
    shared.add_declared(parser, StudyOptions, "the draws")


def run(arguments: Namespace) -> None:
    done = count()

    def on_step(step: str) -> None:
        bar.n = next(done)
        bar.set_postfix_str(step)

    examples = list(dict.fromkeys(arguments.example or EXAMPLES))
    options = StudyOptions(**shared.declared_from(arguments, StudyOptions))
    study = Study(examples, options, arguments.small, on_step)
    check_writable(arguments.out, study.file_names)
    progress.load_solver()
    layout = "{desc} {bar} {n} of {total} steps, {elapsed}{postfix}"
    with progress.progress_bar(study.steps, "Study", bar_format=layout) as bar:
        for name, data in study.files():
            write_file(arguments.out / name, data)
    print(f"Wrote {len(study.file_names)} tables and figures to {arguments.out}.")
