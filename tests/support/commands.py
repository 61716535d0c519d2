"""The `wasteplan` command, run in this process."""

from typer.testing import CliRunner

from engine.cli import app


def wasteplan(*arguments, status=0):
    """Its output, after checking that it ended with this status and without a traceback."""
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.output
