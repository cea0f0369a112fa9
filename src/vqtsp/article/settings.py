"""The settings that the documents in article/ state."""

from typing import Any

from vqtsp.settings.config import Config


def stated_settings(config: Config) -> dict[str, Any]:
    """They hold no path and no address, so the documents are the same wherever they are made."""
    return {
        "generated": not config.instances.files,
        "weights": config.instances.weights,
        "training": config.training,
        "sweep": config.sweep,
        "pool": config.audit.pool.count,
        "partition": config.nmr.method.partition,
        "titles": {name: device.title or name for name, device in config.nmr.devices.items()},
    }
