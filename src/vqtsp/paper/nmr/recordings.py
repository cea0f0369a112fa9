"""Any recordings in one figure: of any cities, by either optimiser, finished or not."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.devices.trajectory import Progress
from vqtsp.paper.nmr.tables import PROCESSING
from vqtsp.publishing.curves import Curve, plot_curves


def plot_recordings(recordings: dict[Path, Progress]) -> Figure:
    """Each label says whether its data are emulated, and how far its run has come."""
    names_differ = len({path.name for path in recordings}) == len(recordings)
    curves = []
    for path, so_far in recordings.items():
        method = so_far.experiment.method
        facts = [
            "emulated" if so_far.emulated else "device data",
            PROCESSING[so_far.experiment.mitigation],
            "annealed" if method.optimiser == "annealed" else f"{method.start} start",
        ]
        if not so_far.is_finished:
            facts.append(f"{so_far.done} of {so_far.total} jobs")
        label = f"{path.name if names_differ else path}: {', '.join(facts)}"
        curves.append(Curve(label, pd.DataFrame(so_far.points), so_far.optimal_length))
    origins = {"EMULATED" if each.emulated else "Device" for each in recordings.values()}
    return plot_curves(curves, f"{' and '.join(sorted(origins))} data")
