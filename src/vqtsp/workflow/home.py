"""Stand in for a home folder that is missing or cannot be written, as in many containers."""

import getpass
import os
from pathlib import Path

from platformdirs import user_cache_path, user_config_path

from vqtsp.errors import InputError
from vqtsp.files import require_writable_folder


def stand_in_for_home(spare: Path) -> None:
    """Point the libraries to `spare` where they need it. HOME stays, for the user's own `~`."""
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
