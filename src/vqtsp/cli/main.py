"""The `vqtsp` command."""

import sys

import typer

from vqtsp.cli import audit, nmr
from vqtsp.errors import DeviceError, InputError

app = typer.Typer(
    help="Variational quantum methods for the travelling salesman problem (arXiv:2605.00739).",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,  # its tracebacks can show local variables, such as passwords
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command(epilog="Example: vqtsp audit runs/smoke/supplementary")(audit.audit)
app.command(epilog="Example: vqtsp rerun --ansatz swap --n 6 --depth 30 --instance 3 --start 42")(
    audit.rerun
)
app.add_typer(nmr.app, name="nmr")


def main() -> None:
    try:
        app(prog_name="vqtsp")
    except (InputError, DeviceError) as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(
            f"Error: {error.filename}: {error.strerror}" if error.filename else f"Error: {error}"
        )
