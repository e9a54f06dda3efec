"""`l1dp compare`."""

import click

from l1dp.cli.run_options import PassingOn, cores_option, profile_option, seed_option, slurm_option


@click.command(cls=PassingOn)
@click.argument("methods", nargs=-1, metavar="[METHOD ...] [-- SNAKEMAKE OPTIONS]")
@click.option(
    "--project",
    type=click.Path(exists=True, file_okay=False),
    help="A folder made by `l1dp new`, whose methods join the package's.",
)
@click.option(
    "--instance",
    "instances",
    multiple=True,
    metavar="NAME",
    help="One more instance, the project's or the package's. May be repeated.",
)
@profile_option
@seed_option
@click.option(
    "--out",
    type=click.Path(file_okay=False),
    show_default="results/compare-PROFILE",
    help="Where to write comparison.html, .json, .pdf and .tex.",
)
@click.option(
    "--limit",
    type=click.IntRange(1, 10**6),
    metavar="SECONDS",
    show_default="60, or 600 in full",
    help="The CPU time after which a project's code loses a cell.",
)
@click.option("--fresh", is_flag=True, help="Use none of the results that ship with l1dp.")
@cores_option
@slurm_option
def compare(
    methods: tuple[str, ...],
    project: str | None,
    instances: tuple[str, ...],
    profile: str,
    seed: int,
    out: str | None,
    limit: int | None,
    fresh: bool,
    cores: int,
    slurm: bool,
    options: list[str],
) -> None:
    """Rank methods on the same games and losses, at equal n, d and ε.

    Runs all the package's and the project's methods, or those named, beside `auto`, the starting
    point and a noisy mean. Run it again to resume. Exits 0 with a ranking, whatever a method did;
    2 on bad input, and 3 when a job fails.
    """
    from l1dp.comparison import launch
    from l1dp.workflow.launch import slurm_options
    from l1dp.workflow.plan import Settings

    own = {"methods": methods, "instances": instances, "limit": limit, "fresh": fresh}
    config = {"profile": profile, "out": out, "seed": seed, "project": project}
    settings = Settings.of({**config, "compare": own})
    cluster = slurm_options() if slurm else []
    raise click.exceptions.Exit(launch.compare(settings, cores, [*cluster, *options]))
