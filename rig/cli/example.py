"""rig example: Run the example Modbus device on 127.0.0.1, until SIGINT or SIGTERM. Or copy the example files."""

import argparse
import runpy
from contextlib import suppress
from pathlib import Path

from rig.errors import InputError
from rig.files import write_whole
from rig.paths import FIXTURES

_HOME = FIXTURES / "devices"
_PORT_IN_THE_PROFILE = 5020
_EXAMPLE_FILES = ("benches/*.toml", "configs/*.cfg", "devices/*.toml", "devices/*.csv")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--port", type=int, default=_PORT_IN_THE_PROFILE, help="0 takes a free one (default: 5020)")
    either.add_argument(
        "--copy-to", type=Path, metavar="DIR", help="write example bench files, a configuration, a profile and a map"
    )


def main(options: argparse.Namespace) -> int:
    if options.copy_to:
        _copy_files(options.copy_to)
    else:
        _serve(options.port)
    return 0


def _copy_files(folder: Path) -> None:
    """A file that is there already stays, since the user may have edited it."""
    for source in sorted(path for pattern in _EXAMPLE_FILES for path in FIXTURES.glob(pattern)):
        copy = folder / source.relative_to(FIXTURES)
        try:
            if copy.exists():
                print(f"Kept {copy}, which was there already")
                continue
            copy.parent.mkdir(parents=True, exist_ok=True)
            write_whole(copy, source.read_bytes())
        except OSError as error:
            raise InputError(f"{copy}: {error.strerror}. Give --copy-to a folder that can be written.") from None
        print(f"Wrote {copy}")


def _serve(port: int) -> None:
    try:
        server = runpy.run_path(str(_HOME / "meter.py"))["Server"](port)
    except (OSError, OverflowError) as error:
        raise InputError(f"cannot listen on port {port}: {error}. Give another --port, or 0.") from None
    with server, suppress(KeyboardInterrupt):
        url = "tcp://{}:{}".format(*server.server_address)
        print(f"The example meter is at {url}. Ctrl-C stops it. Certify it with:")
        print(f'  rig certify "{_HOME / "meter.toml"}" --device {url} --allow-writes holding:100-109', flush=True)
        server.serve_forever()
