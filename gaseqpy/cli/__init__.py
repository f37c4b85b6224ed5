"""The command line. Only opening the window imports Qt."""

import argparse
import gc
import io
import sys
from collections.abc import Sequence

from gaseqpy.cli import run, tools
from gaseqpy.cli.output import OUT_OF_MEMORY, complain
from gaseqpy.errors import InputError
from gaseqpy.numerics.threads import find_blas
from gaseqpy.version import VERSION

_DESCRIPTION = "Chemical equilibrium: flame temperatures, compositions, cycles, shocks and nozzles."


def _command_parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(prog="gaseqpy", description=_DESCRIPTION)
    commands = parser.add_subparsers(required=True)
    run.add_command(commands)
    tools.add_commands(commands)
    return parser, list(commands.choices)


def _open_window(arguments: argparse.Namespace) -> int:
    from gaseqpy.qt_check import go_offscreen_without_display, why_no_window

    gc.disable()  # the application collects garbage itself, and its imports are quicker without
    find_blas()
    if arguments.screenshot:
        go_offscreen_without_display()
    if reason := why_no_window():
        raise InputError(reason)
    from gaseqpy.gui import app

    return app.run(arguments.files, arguments.screenshot)


def _window_parser(commands: Sequence[str]) -> argparse.ArgumentParser:
    epilog = f"Without a window: gaseqpy {{{','.join(commands)}}} --help"
    parser = argparse.ArgumentParser(prog="gaseqpy", description=_DESCRIPTION, epilog=epilog)
    parser.add_argument("files", nargs="*", metavar="FILE", help="a problem file, GASEQ file or CEA deck to open")
    parser.add_argument("--screenshot", metavar="OUT.png", help="save a picture of the solved window, and exit")
    parser.add_argument("--version", action="version", version=f"gaseqpy {VERSION}")
    parser.set_defaults(handler=_open_window)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected stream on Windows has a code page without φ or γ.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    parser, commands = _command_parser()
    arguments = (parser if words[:1] and words[0] in commands else _window_parser(commands)).parse_args(words)
    try:
        return int(arguments.handler(arguments))
    except InputError as error:
        complain(f"gaseqpy: {error}")
        return 1
    except MemoryError:
        complain(f"gaseqpy: {OUT_OF_MEMORY}")
        return 1
    except KeyboardInterrupt:
        return 130
