"""`wasteplan` alone: start the dashboard."""

import os
import re
import socket
import subprocess
import sys
from contextlib import suppress
from importlib import util
from pathlib import Path
from typing import Annotated

import typer

from engine.scenario.problems import InputError, Problem
from engine.version import VERSION


def dashboard(
    context: typer.Context,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default, the first free one from 8501.")
    ] = None,
    workspace: Annotated[
        Path | None,
        typer.Option(
            envvar="WASTEPLAN_WORKSPACE",
            help="Where scenarios and runs are kept; by default, your data folder.",
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    host: Annotated[
        str, typer.Option(help="The address to listen on. There is no log-in: whoever reaches it may use it.")
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            envvar="WASTEPLAN_ALLOW_HOST",
            help="A further name to answer to, such as a proxy's. Give it once for each name.",
        ),
    ] = None,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Choose waste depots and plants together with the truck routes. With no command, start the dashboard."""
    if version:
        typer.echo(f"wasteplan {VERSION}")
        raise typer.Exit
    if context.invoked_subcommand:
        return
    environment = dict(os.environ)
    if workspace:
        environment["WASTEPLAN_WORKSPACE"] = str(_made(workspace))
    environment["WASTEPLAN_ALLOW_HOST"] = " ".join(map(_host_name, allow_host or ()))
    _check_address(host, port)
    script = _script()
    flags = {"address": host, "port": port, "headless": no_browser, "showEmailPrompt": False}
    command = [sys.executable, "-m", "dashboard", "run", str(script)]
    command += [f"--server.{name}={value}" for name, value in flags.items() if value is not None]
    # For its own welcome, Streamlit may ask the internet for this computer's address.
    command.append("--logger.hideWelcomeMessage=true")
    # Streamlit finds its settings in the working folder of a checkout, and beside the script in a wheel.
    os.chdir(script.parents[1])
    if sys.platform == "win32":  # there, exec would hand the prompt back while the server runs
        raise typer.Exit(subprocess.call(command, env=environment))
    os.execve(sys.executable, command, environment)


def _check_address(host: str, port: int | None) -> None:
    try:
        socket.create_server(
            (host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ).close()
    except OSError as error:
        where = f"{host}, port {port}" if port else host
        raise InputError(
            Problem(f"cannot listen on {where}: {error.strerror}; choose another --port or --host")
        ) from None


def _host_name(given: str) -> str:
    """As a browser sends it."""
    with suppress(UnicodeError):
        name = given.encode("idna").decode()
        if re.fullmatch(r"([\w.-]+|\[[\da-fA-F:.]+\])(:\d+)?", name):
            return name
    raise InputError(Problem(f"--allow-host takes one name, such as wasteplan.example.org, and not {given}"))


def _made(workspace: Path) -> Path:
    folder = workspace.expanduser().resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Problem(f"cannot be the workspace: {error.strerror}", str(workspace))) from None
    return folder


def _script() -> Path:
    package = util.find_spec("dashboard")
    if package is None or package.origin is None:
        raise InputError(Problem("the dashboard is not installed; install Wasteplan again"))
    return Path(package.origin).with_name("app.py")
