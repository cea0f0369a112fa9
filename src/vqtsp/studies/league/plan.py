"""The settings in config/studies/league.yaml, and the work that they ask for."""

from vqtsp.errors import blaming
from vqtsp.plugins import ANSATZES, builtin_name
from vqtsp.settings.config import Config, default_values
from vqtsp.studies.instances import reported_instances
from vqtsp.studies.league.settings import CONTROL, Entrant, League
from vqtsp.tasks.names import check_depths, check_options
from vqtsp.tasks.work import Work, draw


def plan(config: Config) -> Work:
    """The league trains in rules of its own, since the scoring waits for the tuning."""
    league = _without_a_false_control(config.extensions.section("league", League))
    for ansatz in league.taking_part():
        with blaming("extensions.league"):
            check_depths(ansatz, league.entrants[ansatz].depths)
            for setting in league.entry(ansatz, config.seed).settings:
                check_options(ansatz, setting.get("ansatz_options", {}))
    scored = reported_instances(config, "league", league.count)
    first, past_the_scored = config.extensions.tuning_first, scored.first + scored.count
    overlaps = scored.first < first + league.tuning_count and first < past_the_scored
    if overlaps:  # an ansatz is never tuned on an instance that scores it
        first = past_the_scored
    for_tuning = draw(config, "league-tuning", first, league.tuning_count)
    return Work([scored, for_tuning], settings={"league": league})


def _without_a_false_control(league: League) -> League:
    """A user's module may have the control's name. It takes part only if they entered it."""
    if builtin_name(CONTROL, ANSATZES):
        return league
    by_default = Entrant.parse(default_values()["extensions"]["league"]["entrants"][CONTROL])
    if league.entrants[CONTROL] != by_default:
        return league
    return league.but(entrants=league.entrants | {CONTROL: Entrant(sizes=[])})
