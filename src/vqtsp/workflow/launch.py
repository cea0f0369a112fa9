"""Start Snakemake, which reads configurations in UTF-8 only, and names no line for a fault."""

import hashlib
import json
import os
import sys
from contextlib import suppress
from pathlib import Path

from vqtsp.errors import InputError
from vqtsp.files import require_writable_folder, write_text
from vqtsp.settings.base import read_settings_text, read_yaml
from vqtsp.workflow.home import stand_in_for_home

CONFIG_FLAGS = ("--configfile", "--configfiles")


def launch(arguments: list[str], folder: Path) -> None:
    """Replace this process by Snakemake, whose working folder is `folder`."""
    stand_in_for_home(folder.absolute() / ".snakemake" / "home")
    checked = with_readable_configs(arguments, folder)
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *checked])


def with_readable_configs(arguments: list[str], folder: Path) -> list[str]:
    """The arguments, with each configuration checked, and copied to UTF-8 where it is not."""
    checked, are_configs = [], False
    for argument in arguments:
        if argument.startswith("-"):
            flag, equals, value = argument.partition("=")
            are_configs = flag in CONFIG_FLAGS and not equals
            if flag in CONFIG_FLAGS and equals:
                argument = f"{flag}={_readable(value, folder)}"
        elif are_configs:
            argument = _readable(argument, folder)
        checked.append(argument)
    return checked


def _readable(name: str, folder: Path) -> str:
    path = Path(name)
    if not path.is_file():  # Snakemake says so itself
        return name
    text = read_settings_text(path)
    if not _is_json(text):  # which may be indented with tabs
        read_yaml(path)
    if text.encode() == path.read_bytes():
        return name
    # The copy keeps the file's name, since the output folder is named after it.
    copy = folder / ".snakemake/utf-8" / hashlib.sha256(text.encode()).hexdigest()[:16] / path.name
    write_text(copy, text)
    return str(copy.absolute())


def _is_json(text: str) -> bool:
    with suppress(ValueError, RecursionError):
        return isinstance(json.loads(text), dict)
    return False


if __name__ == "__main__":
    try:
        if not any(argument.startswith(("-d", "--directory")) for argument in sys.argv[1:]):
            require_writable_folder(Path(".snakemake"))
        launch(sys.argv[1:], Path())
    except InputError as error:
        sys.exit(f"Error: {error}")
