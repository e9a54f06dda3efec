"""`python -m l1dp` is the `l1dp` command."""

from l1dp.cli import main

main(prog_name="l1dp")
