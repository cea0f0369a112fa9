"""A record of what each run of the workflow ran on."""

import json
import platform
import subprocess
import sys
from datetime import UTC, datetime
from importlib.metadata import distributions
from pathlib import Path

from vqtsp.files import write_text
from vqtsp.project import PROJECT
from vqtsp.settings.config import Config


def cpu_name() -> str:
    """The CPU's name. A virtual machine's is vague, so Linux's family and model are added."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    fields = {key.strip(): value.strip() for key, _, value in (x.partition(":") for x in lines)}
    name = fields.get("model name") or platform.processor() or platform.machine()
    if "cpu family" in fields:
        name += f" (family {fields['cpu family']}, model {fields.get('model')})"
    return name


def _git(*arguments: str) -> str | None:
    if not (PROJECT / ".git").exists():
        return None
    try:
        command = ["git", "-C", str(PROJECT), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.rstrip()
    except (OSError, subprocess.CalledProcessError):
        return None


def record_provenance(results: Path, config: Config) -> None:
    """Write a new file to results/provenance/."""
    now = datetime.now(UTC)
    record = {
        "version": 1,
        "started": now.isoformat(timespec="seconds"),
        "arguments": sys.argv[1:],
        "commit": _git("rev-parse", "HEAD"),
        "uncommitted": (_git("status", "--porcelain") or "").splitlines(),
        "configuration": config.model_dump(mode="json"),
        "cpu": cpu_name(),
        "system": platform.platform(),
        "python": platform.python_version(),
        "packages": dict(sorted((found.name, found.version) for found in distributions())),
    }
    file = results / "provenance" / f"{now:%Y%m%dT%H%M%S.%f}.json"
    write_text(file, json.dumps(record, indent=1))
