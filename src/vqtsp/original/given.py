"""What the rules need to know of the section `original`. All its files are checked here."""

from typing import Any

from vqtsp.audit.multiverse.surveys import Survey
from vqtsp.errors import blaming
from vqtsp.paper.protocol import swept_depths
from vqtsp.settings.config import Config
from vqtsp.settings.multiverse import Setting, TrajectoryChoices
from vqtsp.settings.training import Circuits


class OriginalPlan:
    """Their data, read before any job."""

    def __init__(self, config: Config) -> None:
        self._config, self.given = config, config.original
        self.titles: dict[int, list[str]] = {}  # of their matrices, by the number of cities
        self.devices: list[str] = []  # the names of those that have a trajectory
        self.jobs: dict[int, list[Survey]] = {}  # the training on their matrices
        if not self.given.paths():
            return
        # These take a second to load, which no other target should wait for.
        from vqtsp.original.instances import read_matrices
        from vqtsp.original.rates import read_rates
        from vqtsp.original.readings import trajectories

        with blaming("original.instances"):
            matrices = read_matrices(self.given.instances)
        self.titles = {n: [each.reading.title for each in own] for n, own in matrices.items()}
        with blaming("original.rates"):
            self._rates = read_rates(self.given.rates, self.titles) if self.given.rates else None
        with blaming("original.nmr"):
            unfolding = config.nmr.method.unfolding_iterations
            points = trajectories(self.given.nmr, config.nmr.devices, unfolding)
        self.devices = list(points["device"].unique())
        self.jobs = {n: self._jobs(n) for n in matrices}

    def _jobs(self, n: int) -> list[Survey]:
        """The sweep's depths, and any further ones for which they give rates."""
        config, depths = self._config, set(swept_depths(self._config.sweep, n))
        if self._rates is not None:
            depths |= set(self._rates.query("n == @n and depth > 0")["depth"])
        circuits = [
            Circuits(ansatz="swap", n=n, depths=sorted(depths)),
            Circuits(ansatz="onehot", n=n),
        ]
        # The plausible settings, with what they state put in. Their matrices settle the weights.
        stated = self.given.training.model_dump(exclude_none=True)
        stated["weights"] = "integer"
        possible = [each._replace(**stated) for each in config.audit.multiverse.settings()]
        alike: dict[TrajectoryChoices, list[Setting]] = {}
        for setting in dict.fromkeys(possible):
            alike.setdefault(setting.trajectory, []).append(setting)
        return [
            Survey(settings=own, circuits=circuits, starts=config.sweep.starts, seed=config.seed)
            for own in alike.values()
        ]

    def parts(self) -> dict[str, bool]:
        """Which of the catalogue's groups of items the data are enough for."""
        return {
            "anything of theirs": bool(self.data()),
            "their matrices": bool(self.titles or self.given.nmr.instance),
            "their simulations": bool(self.titles or self.given.rates),
            "both sides' rates": bool(self.titles and self.given.rates),
            "their trajectories": bool(self.devices),
        }

    def data(self) -> list[str]:
        """The files in results/ that the notebook reads."""
        names = [f"{kind}-n{n}" for n in self.titles for kind in ("instances", "ours")]
        given = {
            "theirs": self.given.rates,
            "nmr_instance": self.given.nmr.instance,
            "nmr": self.devices,
        }
        return [f"original/{name}.csv" for name in [*names, *filter(given.get, given)]]

    def parameters(self) -> dict[str, Any]:
        """What the notebook is told."""
        ours = self._config.nmr.devices
        devices = {
            name: {"title": ours[name].title or name, "figure": ours[name].figure(name)}
            for name in self.devices
        }
        return {"files": self.data(), "whose": self.given.whose, "devices": devices}
