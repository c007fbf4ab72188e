"""How kernels are compiled, and where the compiled code is kept."""

from __future__ import annotations

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing, so reference counting (_nrt) is off: on tuples of arrays it costs more than the work.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# An unsigned index spares numba's check for a negative one.
unsigned = cast(Callable[[int], int], np.uint64)
_ROOT = Path(__file__).parents[3]
_IMPORT = re.compile(r"^(?:from|import) (pfsoas[\w.]*)(?: import (\([^)]*|.*))?", re.MULTILINE)


def sources_digest(path: Path, root: Path = _ROOT) -> str:
    """A hash of a source file and of all that it imports from the package, since numba compiles that in too."""
    sources = [path]
    digest = hashlib.sha256(numba.__version__.encode())
    for source in sources:  # Imports are appended as they are found.
        digest.update(text := source.read_bytes())
        for module, names in _IMPORT.findall(text.decode()):
            for name in (module, *(f"{module}.{each}" for each in re.findall(r"\w+", names))):
                path = root.joinpath(*name.split(".")).with_suffix(".py")
                if path not in sources and path.is_file():
                    sources.append(path)
    return digest.hexdigest()[:16]


@cache
def cache_folder(source: Path) -> Path | None:
    """numba misses changes to a function in another file, so a change to any import starts a new folder."""
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("pfsoas", appauthor=False))
    folder = root / f"kernels-{sources_digest(source)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def kernel(function: F) -> F:
    """A function that Python calls. It runs without the interpreter lock, so threads can share the cores."""
    config: Any = numba.config
    folder = cache_folder(Path(function.__code__.co_filename))
    elsewhere, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        return cast(F, numba.njit(nogil=True, cache=folder is not None, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = elsewhere


def routine(function: F) -> F:
    """Like a helper, but not inlined. For a large function that most cases never call."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
    return cast(F, numba.njit(**options)(function))


def helper(function: F) -> F:
    """A function that only compiled code calls. It is inlined there."""
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(F, numba.njit(**options)(function))
