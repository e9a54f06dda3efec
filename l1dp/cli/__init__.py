"""The `l1dp` command. A subcommand's module is imported only when it is needed."""

import codecs
import importlib
import sys
import traceback
import unicodedata
import warnings
from typing import Any

import click

from l1dp.workflow import CRASHED

__all__ = ["main"]

COMMANDS = {
    "verify": "workflow",
    "claims": "workflow",
    "new": "workflow",
    "audit": "audit",
    "compare": "compare",
    "redraw": "workflow",
    "bench": "bench",
    "schema": "tables",
    "synth": "tables",
    "fit": "tables",
    "predict": "tables",
}
INTERRUPTED = 130
_TYPED = str.maketrans({"−": "-", "–": "-", "×": "x", "÷": "/", "≤": "<=", "≥": ">=", "√": "sqrt "})


class _BadInput(click.ClickException):
    exit_code = 2


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    """What a terminal cannot show: ε by its name, and other signs as they are typed."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    kind, _, letter = unicodedata.name(sign, "").rpartition(" ")
    plain = unicodedata.normalize("NFKD", sign).translate(_TYPED)
    text = letter.lower() if kind.startswith("GREEK") else plain
    return text if text.isascii() else ascii(sign)[1:-1], error.start + 1


class _Commands(click.Group):
    """Keeps exit code 1, which Python and Click give to any failure, for a refutation."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        codecs.register_error("l1dp", _spelt_out)
        for stream in sys.stdout, sys.stderr:
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="l1dp")
        return super().main(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return getattr(importlib.import_module(f"l1dp.cli.{COMMANDS[cmd_name]}"), cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda text, *_, **__: click.echo(
                    f"Warning: {text}", err=True
                )
                return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, BrokenPipeError):
            raise
        except (KeyboardInterrupt, click.Abort):
            click.echo("Interrupted.", err=True)
            ctx.exit(INTERRUPTED)
        except OSError as error:
            named = error.filename and error.strerror
            raise _BadInput(
                f"{error.filename}: {error.strerror}" if named else str(error)
            ) from None
        except ValueError as error:
            raise _BadInput(str(error)) from None
        except MemoryError:
            click.echo("Error: out of memory; use fewer rows, columns or dimensions.", err=True)
            ctx.exit(CRASHED)
        except Exception:
            traceback.print_exc()
            ctx.exit(CRASHED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="l1dp")
def main() -> None:
    """Differentially private mirror descent over the simplex, and a referee of its paper."""
