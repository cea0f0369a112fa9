"""Start Snakemake, with readable configurations and a folder for its caches."""

import argparse
import getpass
import hashlib
import json
import os
import shlex
import sys
from pathlib import Path

from platformdirs import user_cache_path, user_config_path

import vqtsp
from vqtsp.errors import InputError
from vqtsp.files import require_writable_folder, write_text
from vqtsp.project import PROJECT
from vqtsp.settings.base import read_settings_text, read_yaml
from vqtsp.workflow.warm import FOLDER_VARIABLE


def stand_in_for_home(spare: Path) -> None:
    """Point the libraries to `spare` if the home is missing or read-only, as in many containers.

    HOME stays, for the user's own `~`.
    """
    try:
        require_writable_folder(user_cache_path("snakemake"))
    except (InputError, RuntimeError):
        os.environ["XDG_CACHE_HOME"] = str(spare)  # for Snakemake and the kernels
        os.environ.setdefault("MPLCONFIGDIR", str(spare / "matplotlib"))
    try:
        user_config_path()
    except RuntimeError:
        os.environ["XDG_CONFIG_HOME"] = str(spare)
    try:
        getpass.getuser()
    except (KeyError, OSError):  # Snakemake logs the name, and this user has only a number
        os.environ["LOGNAME"] = "unknown"


def launch(arguments: list[str], folder: Path) -> None:
    """Replace this process by Snakemake, whose working folder is `folder`."""
    stand_in_for_home(folder.absolute() / ".snakemake" / "home")
    checked = checked_arguments(arguments, folder)
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *checked])


def checked_arguments(arguments: list[str], folder: Path) -> list[str]:
    """Check each configuration and the workflow profile, which Snakemake would drop in silence.

    It keeps only the last `--configfile`, and runs with no profile if it finds none of that name.
    """
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    parser.add_argument("--workflow-profile")
    ours, others = parser.parse_known_args(arguments)
    checked = []
    if ours.configfile:
        checked += ["--configfile", *(_readable(name, folder) for name in ours.configfile)]
    if ours.workflow_profile:
        checked.append(f"--workflow-profile={_profile(ours.workflow_profile)}")
    end = others.index("--") if "--" in others else len(others)  # targets may follow a "--"
    return [*others[:end], *checked, *others[end:]]


def _profile(name: str) -> str:
    if name == "none":
        return name
    for path in (base / own for base in (Path(), PROJECT) for own in (name, f"profiles/{name}")):
        if path.is_file() or any(path.glob("*.yaml")):
            return str(path.absolute())
    raise InputError(f"--workflow-profile: there is no profile {name}, here or in {PROJECT}")


def _readable(name: str, folder: Path) -> str:
    path = Path(name)
    if not path.is_file():  # Snakemake says so itself
        return name
    text = read_settings_text(path)
    try:
        json.loads(text)  # which, unlike YAML, may be indented with tabs
    except (ValueError, RecursionError):
        read_yaml(path)
    if text.encode() == path.read_bytes():
        return name
    # The copy keeps the file's name, since the output folder is named after it.
    copy = folder / ".snakemake/utf-8" / hashlib.sha256(text.encode()).hexdigest()[:16] / path.name
    write_text(copy, text)
    return str(copy.absolute())


def job_command(in_conda: bool) -> str:
    """The start of the shell command that calls a stage.

    A conda environment holds the libraries, and borrows this package through a link. The package's
    own folder would not do: in an install, it would bring this Python's libraries along.
    """
    if not in_conda:
        socket = f'"$(printenv {FOLDER_VARIABLE})/$PPID"'
        return f"{shlex.quote(sys.executable)} -m vqtsp.workflow.warm {socket}"
    link, package = Path(".snakemake/package/vqtsp").absolute(), Path(vqtsp.__file__).parent
    if link.resolve() != package.resolve():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(package, target_is_directory=True)
    paths = filter(None, [str(link.parent), os.environ.get("PYTHONPATH")])
    return f"PYTHONPATH={shlex.quote(os.pathsep.join(paths))} python -m vqtsp.workflow.job"


if __name__ == "__main__":
    try:
        if not any(argument.startswith(("-d", "--directory")) for argument in sys.argv[1:]):
            require_writable_folder(Path(".snakemake"))
        launch(sys.argv[1:], Path())
    except InputError as error:
        sys.exit(f"Error: {error}")
