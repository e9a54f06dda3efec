"""The output directory of a run, as the Snakefile prepares it."""

import errno
import fcntl
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from l1dp import places
from l1dp.workflow import stored
from l1dp.workflow.fingerprint import Sources, code_hash
from l1dp.workflow.inputs import file_hash, installed_version, path_of
from l1dp.workflow.plan import Plan, batch_file, cell_file

NOTE_HEAD = "% Written by l1dp verify."


def lock(directory: Path) -> None:
    """Hold the directory until this process ends, however it ends. Locking again is harmless.

    Snakemake's own lock is a file that outlives a killed run, so the default profile turns it off.
    """
    figures = directory / "figures"
    if not (directory / "plan.json").exists() and figures.is_dir() and any(figures.iterdir()):
        raise ValueError(f"a run would replace {figures}, which no run made: choose another --out")
    note = directory / "note.tex"
    if note.exists() and not note.read_bytes().startswith(NOTE_HEAD.encode()):
        raise ValueError(f"a run would replace {note}, which no run made: choose another --out")
    directory.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(directory / ".lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if error.errno not in (errno.EACCES, errno.EAGAIN):
            raise
        raise ValueError(
            f"another run is using {directory}: wait for it, or choose another --out"
        ) from None


def prepare(directory: Path, plan: Plan) -> None:
    """Lock the directory and store the plan, whose date changes only when it does."""
    lock(directory)
    stored.write(directory / "plan.json", plan)
    discard_stale_cells(directory, plan)
    for batch, cells in plan.batches.items():
        if not all((directory / cell_file(cell)).exists() for cell in cells):
            (directory / batch_file(batch)).unlink(missing_ok=True)


def discard_stale_cells(directory: Path, plan: Plan) -> None:
    """Delete each cell of the plan whose record of inputs no longer holds.

    One that was stopped gets another try under another limit, or after any edit.
    """
    # For every text of a module that a run has seen, the hash of its code. A comment changes none.
    memory = directory / ".code.json"
    codes = stored.read(memory) if memory.exists() else {}

    @cache
    def stamp(name: str) -> str:
        now = file_hash(path := path_of(name))
        if now and path.suffix == ".py" and now not in codes:
            with suppress(SyntaxError):
                codes[now] = code_hash(path.read_bytes())
        return codes.get(now, now)

    answer = cache(lambda lookup, *arguments: places.LOOKUPS[lookup](*arguments))
    for name in Sources().files():
        stamp(name)
    limits = {cell: limit for batch, limit in plan.limits.items() for cell in plan.batches[batch]}
    for cell in filter(Path.exists, (directory / name for name in plan.cell_files)):
        content = stored.read(cell)
        read = content.get("inputs", {"files": {}, "libraries": {}})
        changed = [
            name for name, then in read["files"].items() if stamp(name) != codes.get(then, then)
        ]
        changed += [
            name for name, then in read["libraries"].items() if installed_version(name) != then
        ]
        changed += [asked for asked, then in read.get("lookups", ()) if answer(*asked) != then]
        tried = content.get("limit"), content.get("code")
        if changed or ("stopped" in content and tried != (limits.get(cell.stem), plan.judges)):
            for stale in cell, *(directory / name for name in plan.products):
                stale.unlink(missing_ok=True)
    stored.write(memory, codes, indent=None)


def is_judged(directory: Path, results: str = "verdicts.json") -> bool:
    """Whether the file of results is that of the stored plan."""
    try:
        judged = stored.read(directory / results)["provenance"]["plan"]
        return bool(judged == stored.digest(stored.read(directory / "plan.json")))
    except (FileNotFoundError, KeyError, ValueError):
        return False


def remove_leftovers(
    directory: Path, products: tuple[str, ...] = ("verdicts.json", "report.html", "note.tex")
) -> None:
    """Delete an earlier plan's results, lest they pass for those of a run that then fails."""
    if not is_judged(directory, products[0]):
        for name in products:
            (directory / name).unlink(missing_ok=True)


def provide_cache(directory: Path) -> None:
    """Where the home folder is not writable, keep Snakemake's and numba's caches in the run."""
    for variable, default in ("XDG_CACHE_HOME", "~/.cache"), ("XDG_CONFIG_HOME", "~/.config"):
        folder = os.getenv(variable) or os.path.expanduser(default)
        try:
            os.makedirs(folder, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            os.environ[variable] = str(directory / ".cache")
