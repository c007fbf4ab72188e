from pathlib import Path

import pytest

from pfsoas.solver.kernels import jit
from pfsoas.solver.kernels.sequence import tabu


@pytest.mark.parametrize(
    ("line", "is_followed"),
    [
        ("from pfsoas.model.middle import LIMIT", True),
        ("from pfsoas.model import other, middle", True),
        ("from pfsoas.model import (\n    other,\n    middle,\n)", True),
        ("import pfsoas.model.middle", True),
        ("from pfsoas.model import other", False),
    ],
)
def test_the_cache_key_follows_imports_through_other_files_and_circles(line, is_followed, tmp_path):
    folder = tmp_path / "pfsoas" / "model"
    folder.mkdir(parents=True)
    sources = {"kernel": line, "other": "", "middle": "from pfsoas.model.far import LIMIT"}
    for name, text in sources.items():
        (folder / f"{name}.py").write_text(text)
    keys = set()
    for limit in (1, 2):
        (folder / "far.py").write_text(f"import pfsoas.model.middle\nLIMIT = {limit}")
        keys.add(jit.sources_digest(folder / "kernel.py", tmp_path))
    assert len(keys) == 1 + is_followed


def test_kernels_are_cached_in_the_keyed_folder():
    assert tabu.search.stats.cache_path.startswith(str(jit.cache_folder(Path(tabu.__file__))))


def test_with_nowhere_to_write_there_is_no_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    assert jit.cache_folder(tmp_path / "file") is None
