"""The circuits that `audit.lead` trains, and their names in the tables."""

from vqtsp.settings.audit import Variant
from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.settings.training import Circuits, Task
from vqtsp.tasks.work import convention_tasks, draw, tasks_on, varied_tasks

SWAP, ONEHOT = "swap", "onehot"
# In full, so that a user's own module `classical_swap` cannot stand in for the audit's control.
CONTROL = "vqtsp.ansatz.classical_swap"


def instances(config: Config) -> Draw:
    """Never more than the pool has, so that a small configuration stays quick."""
    lead = config.audit.lead
    return draw(config, "lead", lead.first, min(lead.count, config.audit.pool.count))


def tasks(config: Config) -> list[Task]:
    """All three circuits as the sweep trains them, and the two rivals in their other set-ups."""
    # Those options belong to the sweep's ansätze, which need not be these.
    config = config.but(training=config.training.but(ansatz_options={}))
    lead, fresh = config.audit.lead, instances(config)
    circuits = [
        Circuits(ansatz=ansatz, n=n, depths=depths, starts=min(lead.starts, config.sweep.starts))
        for ansatz, depths in ((SWAP, lead.depths), (CONTROL, lead.depths), (ONEHOT, [0]))
        for n in lead.sizes
    ]
    found = tasks_on(config, fresh, circuits) + convention_tasks(config, fresh, circuits)
    for start in sorted(set(lead.control_starts) - {config.training.start}):
        name = f"{start.replace('_', ' ')} start"
        other = Variant(name=name, training={"start": start}, only=CONTROL, post_hoc=True)
        found += varied_tasks(config, fresh, circuits, other)
    return found
