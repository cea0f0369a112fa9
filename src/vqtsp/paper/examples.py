"""The small example that the notebooks work on."""

from vqtsp.problem.instance import Instance

# Few enough tours to list, and no two of the three round trips are equally long.
FOUR_CITIES = Instance([[0, 30, 12, 20], [30, 0, 15, 25], [12, 15, 0, 40], [20, 25, 40, 0]])
