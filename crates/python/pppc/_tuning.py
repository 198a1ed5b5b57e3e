"""The search for a curve's best settings."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _definitions, _native
from ._convert import as_json
from ._results import AnyPath


@dataclass(frozen=True)
class Tuned:
    """What `tune` found. It prints as the report of `pppc tune`."""

    manifest: str = field(repr=False)
    """The manifest as YAML, with the winner's settings unless the test did not show their gain."""
    report: str = field(repr=False)
    is_better: bool | None
    """Whether the winner beat the start on fresh frames; None if Ctrl-C came before that test."""

    def __str__(self) -> str:
        return self.report


def tune(
    manifest: Mapping[str, Any] | AnyPath,
    curve: str,
    ebn0_db: float,
    *,
    vary: str | Sequence[str] = (),
    max_time: float = 240,
    max_frames: int | None = None,
    out: AnyPath | None = None,
    profile: str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Tuned:
    """Searches for the settings of a curve with the lowest error rate, as `pppc tune` does.

    `vary` names numeric settings, and by default the factors. `max_time` is in seconds.
    `max_frames` takes its place, and gives the same search on every machine. `out` is the manifest
    to write. It replaces only the manifest of an earlier tuning, of which a copy is kept.
    """
    if threads is not None and not 1 <= threads <= 4096:
        raise ValueError(f"threads is {threads}, but must be from 1 to 4096")
    if max_frames is not None and not 1 <= max_frames < 2**63:
        raise ValueError(f"max_frames is {max_frames}, but must be from 1 to below 2**63")
    path = None if out is None else Path(out)
    if path and path.is_file() and not path.read_bytes().startswith(b"# From pppc tune"):
        raise ValueError(f"{path}: exists already, and is not from an earlier tuning")
    request = {
        "json": as_json(manifest),
        "path": None if isinstance(manifest, Mapping) else Path(manifest),
        "out": path,
        "curve": curve,
        "ebn0_db": ebn0_db,
        "vary": [vary] if isinstance(vary, str) else list(vary),
        "max_time": max_time,
        "max_frames": None if max_frames is None else int(max_frames),
        "profile": profile,
        "threads": threads,
        "progress": (lambda text: print(text, file=sys.stderr)) if progress else None,
    }
    with _definitions.running():
        return Tuned(*_native.tune(request))
