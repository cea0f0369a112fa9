import pytest


@pytest.fixture
def sized_rates(make_rates):
    return make_rates(
        ("gibbs", "swap", 6, 5, [40, 60]),
        ("gibbs", "swap", 7, 6, [10, 30]),
        ("gibbs", "onehot", 7, 0, [0, 20]),
    )


@pytest.fixture
def outcome_cells():
    """The columns of outcomes that studies share, and what the first of `sized_rates` has there."""
    return (
        "instances x starts | success, % | P(optimal) | length / optimum",
        "2 x 200 | 50.0 (40.0 to 60.0) | 0.250 (0.200 to 0.300) | 1.0500 (1.0000 to 1.1000)",
    )
