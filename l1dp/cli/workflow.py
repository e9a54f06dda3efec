"""The commands `verify`, `claims`, `new` and `redraw`. Each imports its machinery when it runs."""

import math
import shlex
from pathlib import Path

import click

from l1dp.cli.run_options import (
    PassingOn,
    available_cores,
    cores_option,
    profile_option,
    seed_option,
    slurm_option,
)

_project_option = click.option(
    "--project",
    type=click.Path(exists=True, file_okay=False),
    help="A folder made by `l1dp new`: take its claims in place of the paper's.",
)


@click.command(cls=PassingOn)
@click.argument("ids", nargs=-1, metavar="[CLAIM ...] [-- SNAKEMAKE OPTIONS]")
@profile_option
@click.option(
    "--out",
    type=click.Path(file_okay=False),
    show_default="results/PROFILE",
    help="Where to write verdicts.json, report.html, note.tex and figures/.",
)
@cores_option
@seed_option
@click.option(
    "--grid",
    type=click.Path(exists=True, dir_okay=False),
    help="A YAML file of sweeps that add to or override the package's.",
)
@slurm_option
@click.option(
    "--junit",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write the verdicts to this file, as JUnit XML.",
)
@_project_option
def verify(
    ids: tuple[str, ...],
    profile: str,
    out: str | None,
    cores: int,
    seed: int,
    grid: str | None,
    slurm: bool,
    options: list[str],
    project: str | None = None,
    junit: Path | None = None,
) -> None:
    """Measure and judge the paper's claims, or a project's.

    Runs all claims and studies, or those named. Run it again to resume. Exits 0, or 1 when a check
    is refuted or a control comes out supported, 2 on bad input, and 3 when a job fails.
    """
    from l1dp.workflow import launch
    from l1dp.workflow.plan import Settings

    config = {"claims": ids, "profile": profile, "out": out, "seed": seed, "grid": grid}
    settings = Settings.of({**config, "project": project})
    cluster = launch.slurm_options() if slurm else []
    raise click.exceptions.Exit(launch.verify(settings, cores, [*cluster, *options], junit))


@click.command()
@_project_option
def claims(project: str | None = None) -> None:
    """List the claims and studies that `verify` takes."""
    from tabulate import tabulate

    from l1dp.verification.claim import Claim
    from l1dp.workflow.discovery import discover
    from l1dp.workflow.project import load

    load(project)
    rows = []
    for subject in (section.subject for section in discover()):
        if isinstance(subject, Claim):
            rows.append([subject.id, "claim", subject.title, " ".join(subject.errata)])
        else:
            rows.append([subject.id, "study", subject.title, ""])
    click.echo(tabulate(rows, ["id", "kind", "title", "errata"]))


@click.command()
@click.argument("directory", type=click.Path(file_okay=False, path_type=Path))
def new(directory: Path) -> None:
    """Start a project for claims of your own.

    Writes a method, an instance, a claim with its control, a grid, a README and a test into
    DIRECTORY. It replaces no file.
    """
    from l1dp.workflow.project import create

    for file in create(directory):
        click.echo(f"Wrote {file}")
    click.echo(f"Judge it with: l1dp verify --project {shlex.quote(str(directory))}")


@click.command()
@click.argument("directory", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--width",
    type=click.FloatRange(1.5, 40),
    metavar="INCHES",
    help="Lay each figure out for this width. Its text keeps its size.",
)
@click.option(
    "--style",
    "styles",
    multiple=True,
    metavar="NAME_OR_FILE",
    help="A Matplotlib style, such as a journal's. May be repeated.",
)
@click.option(
    "--only", multiple=True, metavar="ID", help="A figure's name, or a claim's id. May be repeated."
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to write the PDF and PNG files; by default beside their numbers.",
)
def redraw(
    directory: Path,
    width: float | None = None,
    styles: tuple[str, ...] = (),
    only: tuple[str, ...] = (),
    out: Path | None = None,
) -> None:
    """Draw figures again from their stored numbers.

    DIRECTORY is a folder of figures, or the --out of a run. Nothing is simulated.
    """
    from l1dp.report.draw import draw_all, require_style
    from l1dp.report.results import load_results

    if width is not None and math.isnan(width):
        raise ValueError("--width must be a number of inches")
    for style in styles:
        require_style(style)
    results = load_results(directory)
    names = [name for each in only for name in results.named(each)] or results.figures
    if not names:
        raise ValueError(f"{directory} holds no figure's numbers: name a folder such as figures/")
    files = [results.file_of(name) for name in dict.fromkeys(names)]
    if out:
        out.mkdir(parents=True, exist_ok=True)
    draw_all(files, min(4, available_cores()), width=width, styles=styles, out=out)
    click.echo(f"Drew {len(files)} figures in {out or files[0].parent}")
    for command in filter(None, dict.fromkeys(map(results.command, names if only else ()))):
        click.echo(f"Measure again with: {command}")
