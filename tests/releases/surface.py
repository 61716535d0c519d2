"""What a program can lean on, described in the same way for a release and for today's code."""

import inspect
from pathlib import Path

from typer.main import get_command

RELEASE = Path(__file__).with_name("d934ac9")
SWEEP = ("--vary", "waste=80%,100%", "--generations", "1", "--objectives", "cost")


def parameters(function):
    """By name: the place of each, if it can be given by position, and its default, if it has one."""
    described = {}
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        described[one.name] = {} if one.kind is one.KEYWORD_ONLY else {"place": place}
        if one.default is not one.empty:
            described[one.name]["default"] = repr(one.default)
    return described


def commands(app):
    """Each command's arguments by place and flags by spelling. The dashboard's command has no name."""
    root = get_command(app)
    return {name: _inputs(command) for name, command in {"": root, **root.commands}.items()}


def _inputs(command):
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    named = [(f"argument {place}", one) for place, one in enumerate(arguments, 1)]
    named += [
        (flag, one)
        for one in command.params
        if one not in arguments
        for flag in (*one.opts, *one.secondary_opts)
    ]
    return {
        name: {
            "takes": "nothing" if getattr(one, "is_flag", False) else "many" if one.multiple else "one",
            **({} if one.required else {"default": repr(one.default)}),
        }
        for name, one in named
    }
