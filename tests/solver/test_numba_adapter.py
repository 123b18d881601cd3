import os
import subprocess
import sys

import pytest

KERNELS = """
import numpy as np
from rlnet.solver.compiling import brief, kernel, part

@part
def filled(count):
    if count < 0:
        raise ValueError("too few")
    print("filling", count)
    return np.full(count, 2.0)

@brief
def total(count):
    return filled(count).sum()

@part
def doubled(count):
    return 2 * total(count)

@kernel
def outer(count):
    return doubled(count) + 1
"""


@pytest.fixture
def run(tmp_path):
    """Run a program that uses the kernels in a new process, and give its last line."""
    (tmp_path / "kernels.py").write_text(KERNELS)

    def run(program):
        done = subprocess.run(
            [sys.executable, "-c", f"from kernels import *\n{program}"],
            cwd=tmp_path, env=os.environ | {"RLNET_CACHE_DIR": str(tmp_path)},
            capture_output=True, text=True, check=False, timeout=120,
        )  # fmt: skip
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()[-1]

    return run


def test_a_kernel_that_was_loaded_while_its_caller_compiled_can_be_called(run):
    assert run("print(total(3))") == "6.0"
    assert run("print(outer(3), total(3), len(total.stats.cache_hits))") == "13.0 6.0 1"


def test_a_kernel_needs_no_file_but_its_own(run, tmp_path):
    assert run("print(outer(3))") == "13.0"
    (callee,) = tmp_path.glob("kernels/total-*")
    callee.unlink()
    assert run("print(outer(3), len(outer.stats.cache_hits), total(3))") == "13.0 1 6.0"


def test_an_error_in_a_callee_reaches_python(run):
    program = "try: outer(-1)\nexcept ValueError as error: print(error)"
    assert [run(program), run(program)] == ["too few", "too few"]


def test_a_part_gets_no_machine_code_and_a_kernel_gets_it_once(run):
    program = """
outer(3)
engine = outer.targetctx.codegen()._engine
(callee,), (caller,), (inlined,) = (each.overloads.values() for each in (total, outer, doubled))
print(
    engine.is_symbol_defined(inlined.fndesc.mangled_name),
    bool(caller.library.get_function(callee.fndesc.mangled_name).is_declaration),
)
"""
    assert run(program) == "False True"


def test_a_program_may_compile_functions_of_its_own_with_numba(run):
    program = """
import numba
before = numba.njit(lambda count: np.ones(count).sum())(3)
outer(3)
after = numba.njit(lambda count: np.full(count, 2.0).sum() + outer(count))(3)
print(before, after, numba.vectorize(lambda number: number + 1)(np.ones(1)))
"""
    assert run(program) == "3.0 19.0 [2.]"
