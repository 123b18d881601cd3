"""The only user of numba's private API: to compile less, and to keep kernels as bytes.

numba optimises a function and makes its machine code alone, and again inside each of its callers.
Here a function that Python cannot call is compiled only inside its callers. One that Python can
call is compiled only alone, and other kernels call that machine code.
"""

import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, NamedTuple, Protocol, Self

from numba.core import caching, codegen, compiler, environment, runtime, serialize


class Compiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        with _own_libraries(self.state.targetctx):
            return super().compile_extra(function)


@contextmanager
def _own_libraries(context: Any) -> Iterator[None]:
    """Other users of numba in this process are kept out by its lock, which is held."""
    generator = context.codegen()
    usual, generator._library_class = generator._library_class, _Library
    try:
        yield
    finally:
        generator._library_class = usual


class _Code(NamedTuple):
    machine: bytes
    environments: list[Any]
    """Where it finds the Python objects that it returns or prints."""

    def connect(self, generator: Any) -> None:
        for each in self.environments:
            generator.set_env(each.env_name, each)


def _environments(module: Any) -> list[Any]:
    """numba's own are left out if they are empty: loading them would import SciPy."""
    found = filter(None, (environment.lookup_environment(v.name) for v in module.global_variables))
    return [
        each
        for each in found
        if each.can_cache() and (each.consts or not each.globals["__name__"].startswith("numba."))
    ]


class _Library(codegen.JITCodeLibrary):
    """The code of one function for one signature."""

    def __init__(self, generator: Any, name: str) -> None:
        super().__init__(generator, name)
        self.wrapper: str | None = None
        """The symbol that Python calls, if there is one."""
        self.code: dict[str, _Code] = {}
        """By wrapper, that of each kernel that it needs, callees first and its own last."""

    def get_pointer_to_function(self, name: str) -> Any:
        """numba finishes every library by asking it for its wrapper, which it may lack."""
        if any(each.name == name for each in self._final_module.functions):
            self.wrapper = name
        return super().get_pointer_to_function(name)

    def _optimize_final_module(self) -> None:
        if self.wrapper:
            # LLVM may then drop the arguments that a callee never reads, and inlined callees.
            for function in self._final_module.functions:
                if function.linkage.name == "linkonce_odr" and function.name.startswith("_ZN"):
                    function.linkage = "internal"
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        for callee in self._linking_libraries:
            self.code |= getattr(callee, "code", {})
            self._dynamic_globals += callee._dynamic_globals
        if self.wrapper:
            super()._finalize_final_module()
            own = _Code(self._get_compiled_object(), _environments(self._final_module))
            own.connect(self._codegen)
            self.code[self.wrapper] = own
        else:
            self._finalized = True

    def _get_module_for_linking(self) -> Any:
        if self.wrapper:
            return codegen.JITCodeLibrary(self._codegen, "empty")._final_module
        return super()._get_module_for_linking()

    @property
    def codegen(self) -> Any:
        """Without machine code, there is nowhere to note the address of an environment."""
        return self._codegen if self.wrapper else SimpleNamespace(set_env=lambda *_: None)

    def serialize_using_object_code(self) -> dict[str, _Code]:
        return self.code

    @classmethod
    def _unserialize(cls, generator: Any, code: dict[str, _Code]) -> Self:
        for wrapper, each in code.items():
            if not generator._engine.is_symbol_defined(wrapper):
                loaded = codegen.JITCodeLibrary(generator, wrapper)
                loaded.enable_object_caching()
                loaded._set_compiled_object(each.machine)
                loaded._finalize_final_module()
                generator._engine._defined_symbols.add(wrapper)
                each.connect(generator)
        library = cls(generator, wrapper)
        library.wrapper, library.code, library._finalized = wrapper, code, True
        return library


class Store(Protocol):
    def read(self, key: object) -> bytes | None: ...

    def write(self, key: object, body: bytes) -> None: ...


def keep_in(store: Store, kernel: Any) -> None:
    """Have a kernel look in `store` before it compiles, and leave there what it compiles."""
    kernel._cache = _Cache(store)


class _Cache(caching.NullCache):
    def __init__(self, store: Store) -> None:
        self._store = store

    def load_overload(self, signature: Any, context: Any) -> Any:
        body = self._store.read((signature, context.codegen().magic_tuple()))
        if body is None:
            return None
        try:
            parts = pickle.loads(body)
        except (ImportError, AttributeError):  # It names a type that moved.
            return None
        # Running needs only the allocator. numba would load its whole compiler here.
        runtime.rtsys.initialize(context)
        with _own_libraries(context):
            return compiler.CompileResult._rebuild(context, *parts)

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # It holds addresses of this process.
            return
        *parts, _ = result._reduce()  # Its library holds the environments.
        body = serialize.dumps((*parts, ()))
        self._store.write((signature, result.codegen.magic_tuple()), body)
