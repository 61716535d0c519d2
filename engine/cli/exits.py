"""How a command ends: a status and a message, never a traceback for the planner's own mistakes."""

import functools
import os
import sys
from collections.abc import Callable
from typing import Any, NoReturn

import typer

from engine.scenario.problems import InfeasibleError, InputError

BROKEN = 1
BAD_INPUT = 2
INFEASIBLE = 3
INTERRUPTED = 130


def with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        if hasattr(sys.stdout, "reconfigure"):
            sys.stdout.reconfigure(errors="replace")  # names and units outlive a terminal's code page
        try:
            command(*arguments, **options)
        except InputError as error:
            fail(BAD_INPUT, f"Error: {error}")
        except InfeasibleError as error:
            fail(INFEASIBLE, f"No plan can keep the limits:\n{error}")
        except KeyboardInterrupt:
            fail(INTERRUPTED, "Interrupted.")

    return run


def exit_on_system_error(error: OSError) -> NoReturn:
    """Such as a full disk under the temporary folder, or under `>`."""
    try:
        sys.stdout.flush()
    except OSError:  # Python would try again as it exits, and then change the status
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    where = f"{error.filename}: " if error.filename else ""
    typer.echo(f"Error: {where}{error.strerror or error}", err=True)
    sys.exit(BAD_INPUT)


def fail(status: int, message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(status)
