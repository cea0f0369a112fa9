"""The settings that the documents in article/ state."""

from typing import Any


def stated_settings(stored: dict[str, Any]) -> dict[str, Any]:
    """Pick them from those that are stored with the data, which have dotted names."""

    def section(name: str) -> dict[str, Any]:
        return {
            key.removeprefix(f"{name}."): value
            for key, value in stored.items()
            if key.startswith(f"{name}.")
        }

    devices = stored.get("nmr.devices", {})
    return {
        "generated": not stored.get("instances.files"),
        "weights": stored["instances.weights"],
        "training": section("training"),
        "sweep": section("sweep"),
        "pool": stored.get("audit.pool", {}).get("count"),
        "titles": {name: device["title"] or name for name, device in devices.items()},
    }
