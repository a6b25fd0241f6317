"""How kernels are compiled and cached.

numba keys its cache on a kernel's own file, so it would serve stale code after a change to a helper
or a constant elsewhere. Here each module's cache folder is named by a digest of the module and of
everything in the package that it imports. The folders are in the user's cache, so a read-only
install caches too.
"""

import ast
import atexit
import contextlib
import functools
import hashlib
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from llvmlite import binding  # type: ignore[import-untyped]
from numpy.typing import NDArray

from game.engine.jit.mode import IS_PLAIN as IS_PLAIN
from game.engine.jit.mode import MODE as MODE
from game.support.paths import is_writable

if IS_PLAIN:
    from game.engine.jit import plain as _way
else:
    from game.engine.jit import tuned as _way  # type: ignore[no-redef]

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCE_ROOT = Path(__file__).resolve().parents[3]
_DEFINITION = re.compile(rb"\n(@|def |class )")
_VERSIONS_KEPT = 3  # per module, so that switching branches does not recompile
_INSTALL = re.compile(r"kernels-(plain-|tuned-)?[0-9a-f]{12}")  # the folder of one
_UNUSED_FOR = 30 * 24 * 3600  # s, after which an install is taken to be gone

KERNELS: list[Any] = []
KERNELS_ON_DEMAND: list[Any] = []

# scratch(size, dtype): an uninitialised array on the calling kernel's stack. `size` must be a constant.
scratch = cast(Callable[[int, type[np.generic]], NDArray[Any]], _way.scratch)
is_by_reference = _way.is_by_reference


def kernel(function: Function) -> Function:
    """Compile an entry point: cached on disk, and run without the interpreter lock."""
    return _compile(function, KERNELS)


def kernel_on_demand(function: Function) -> Function:
    """A kernel that few runs need, and so the first start does not wait for."""
    return _compile(function, KERNELS_ON_DEMAND)


def _compile(function: Function, listing: list[Any]) -> Function:
    config: Any = numba.config
    theirs = config.CACHE_DIR
    config.CACHE_DIR = str(cache_folder(function.__module__))
    try:
        compiled = _way.compile_kernel(function, cache=True, nogil=True)
    finally:
        config.CACHE_DIR = theirs
    listing.append(compiled)
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """Mark a helper that kernels may call. Called from Python, it stays Python."""
    _way.register_helper(function, inline=True)
    return function


def called(function: Function) -> Function:
    """Like `inline`, for a helper too large or too seldom run to be copied into each of its callers."""
    _way.register_helper(function, inline=False)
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
    statements = _opening(source).body
    for statement in statements:
        if isinstance(statement, ast.If) and ast.unparse(statement.test) != "TYPE_CHECKING":
            statements += statement.body + statement.orelse
        elif isinstance(statement, ast.Import):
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
    try:
        processor = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every system
        processor = binding.get_host_cpu_name()
    tools = f"{numba.__version__} {sys.implementation.cache_tag} {processor}"
    install = hashlib.sha256(os.fsencode(_SOURCE_ROOT) + tools.encode()).hexdigest()[:12]
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("wayout", appauthor=False)
    folder = Path(base) / f"kernels-{MODE}-{install}"
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True)
        _drop_unused_installs(folder.parent)
    if not is_writable(folder):  # the probe also marks it as in use
        # A fresh private folder: cached kernels are code, so a shared one could not be trusted.
        folder = Path(tempfile.mkdtemp(prefix="wayout-kernels-"), folder.name)
        folder.mkdir()
        atexit.register(shutil.rmtree, folder.parent, ignore_errors=True)
    return folder


def _drop_unused_installs(base: Path) -> None:
    """Each new Python, numba or place of installation starts a folder of its own, of some 20 MB."""
    for folder in base.iterdir():
        if _INSTALL.fullmatch(folder.name) and folder.stat().st_mtime < time.time() - _UNUSED_FOR:
            shutil.rmtree(folder, ignore_errors=True)


@functools.cache
def cache_folder(module: str) -> Path:
    folder = cache_root() / module / source_digest(module)
    if not folder.exists():
        folder.mkdir(parents=True, exist_ok=True)
        versions = sorted(folder.parent.iterdir(), key=lambda version: version.stat().st_mtime)
        for outdated in versions[:-_VERSIONS_KEPT]:
            shutil.rmtree(outdated, ignore_errors=True)
    return folder
