"""How kernels are compiled and cached.

numba keys its cache on a kernel's own file, so it would serve stale code after a change to a helper
or a constant elsewhere. Here each module's cache folder is named by a digest of the module and of
everything in the package that it imports. The folders are in the user's cache, so a read-only
install caches too.
"""

import ast
import contextlib
import functools
import hashlib
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numba.core import cgutils, codegen
from numba.extending import intrinsic
from numpy.typing import NDArray

from game.engine.jit.by_reference import pass_by_reference
from game.engine.jit.compiler import KernelCompiler, register_helper
from game.support.paths import is_writable

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCE_ROOT = Path(__file__).resolve().parents[3]
_DEFINITION = re.compile(rb"\n(@|def |class )")
_VERSIONS_KEPT = 3  # per module, so that switching branches does not recompile

# Without its runtime numba counts no references, which would cost an atomic operation at every use
# of an array. The price: kernels cannot allocate. No fast-math beyond fused multiply-add, so that
# results do not depend on how a loop is split.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract"}}
_ENTRY_OPTIONS: dict[str, Any] = {"cache": True, "nogil": True, "no_cfunc_wrapper": True}

KERNELS: list[Any] = []


def kernel(function: Function) -> Function:
    """Compile an entry point: cached on disk, and run without the interpreter lock."""
    compiled = kernel_on_demand(function)
    KERNELS.append(compiled)
    return compiled


def kernel_on_demand(function: Function) -> Function:
    """A kernel that few runs need, and so the first start does not wait for."""
    for annotation in function.__annotations__.values():
        if isinstance(annotation, type):
            pass_by_reference(annotation)
    config: Any = numba.config
    theirs = config.CACHE_DIR
    config.CACHE_DIR = str(cache_folder(function.__module__))
    try:
        compiled = numba.njit(**_OPTIONS, **_ENTRY_OPTIONS, pipeline_class=KernelCompiler)(function)
    finally:
        config.CACHE_DIR = theirs
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """Mark a helper that kernels may call. Called from Python, it stays Python."""
    register_helper(function, _OPTIONS | {"forceinline": True})
    return function


def called(function: Function) -> Function:
    """Like `inline`, for a helper too large or too seldom run to be copied into each of its callers."""
    register_helper(function, _OPTIONS | {"forceinline": False})
    return function


def source_digest(module: str, root: Path = _SOURCE_ROOT) -> str:
    """A digest of a module and of all it imports at top level from this package, at any depth."""
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in sources:
            sources[name] = _own_source(name) if root is _SOURCE_ROOT else _source(name, root)
            waiting += _imported_names(sources[name])
    return hashlib.sha256(b"".join(sources[name] for name in sorted(sources))).hexdigest()[:16]


def _source(name: str, root: Path = _SOURCE_ROOT) -> bytes:
    path = root.joinpath(*name.split("."))
    path = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return path.read_bytes().replace(b"\r\n", b"\n") if path.is_file() else b""  # as git may write it


_own_source = functools.cache(_source)  # as it was imported, whatever is edited later


@functools.cache
def _imported_names(source: bytes) -> tuple[str, ...]:
    """Whatever may be a module of this package: in `from a import b`, both a and a.b."""
    names = []
    for statement in _opening(source).body:
        if isinstance(statement, ast.Import):
            names += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            names += [statement.module, *(f"{statement.module}.{alias.name}" for alias in statement.names)]
    return tuple(name for name in names if name.partition(".")[0] == "game")


def _opening(source: bytes) -> ast.Module:
    """As far as the first definition after the last import. To parse all would add 0.15 s to a start."""
    imports_end = max(source.rfind(b"\nfrom "), source.rfind(b"\nimport "), 0)
    definition = _DEFINITION.search(source, imports_end)
    try:
        return ast.parse(source[: definition.start()] if definition else source)
    except SyntaxError:  # it was a line of a string
        return ast.parse(source)


@functools.cache
def cache_root() -> Path:
    """This install's own folder of compiled kernels."""
    # A home folder may be shared by unlike processors, and each needs its own code.
    processor = codegen.get_host_cpu_features()  # type: ignore[no-untyped-call]
    tools = f"{numba.__version__} {sys.implementation.cache_tag} {processor}"
    install = hashlib.sha256(os.fsencode(_SOURCE_ROOT) + tools.encode()).hexdigest()[:12]
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("wayout", appauthor=False)
    folder = Path(base) / f"kernels-{install}"
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not is_writable(folder):
        # A fresh private folder: cached kernels are code, so a shared one could not be trusted.
        folder = Path(tempfile.mkdtemp(prefix="wayout-kernels-"), folder.name)
        folder.mkdir()
    return folder


@functools.cache
def cache_folder(module: str) -> Path:
    folder = cache_root() / module / source_digest(module)
    if not folder.exists():
        folder.mkdir(parents=True, exist_ok=True)
        versions = sorted(folder.parent.iterdir(), key=lambda version: version.stat().st_mtime)
        for outdated in versions[:-_VERSIONS_KEPT]:
            shutil.rmtree(outdated, ignore_errors=True)
    return folder


def _stack_array(_typing: Any, size: Any, dtype: Any) -> Any:  # noqa: ANN401
    if not isinstance(size, numba.types.IntegerLiteral):
        return None
    kind = numba.types.Array(dtype.dtype, 1, "C")

    def generate(context: Any, builder: Any, *_call: object) -> Any:  # noqa: ANN401
        item = context.get_data_type(kind.dtype)
        width, count = context.get_abi_sizeof(item), size.literal_value
        array = context.make_array(kind)(context, builder)
        memory = cgutils.alloca_once(builder, item, size=count)  # type: ignore[no-untyped-call]
        shape = [context.get_constant(numba.types.intp, count)]
        strides = [context.get_constant(numba.types.intp, width)]
        context.populate_array(array, data=memory, shape=shape, strides=strides, itemsize=width, meminfo=None)
        return array._getvalue()

    return kind(size, dtype), generate


# scratch(size, dtype): an uninitialised array on the calling kernel's stack. `size` must be a constant.
scratch = cast(Callable[[int, type[np.generic]], NDArray[Any]], intrinsic(prefer_literal=True)(_stack_array))
