import numpy as np
import pytest
import torch

from vqtsp import Instance, SwapAnsatz
from vqtsp.encoding.factorised import FactorisedEnergy
from vqtsp.engines.divide_slopes import fill_slopes
from vqtsp.plugins import OBJECTIVES, find_class
from vqtsp.problem.rescaling import centred_distances
from vqtsp.problem.tours import all_tours
from vqtsp.solving.divide import RegisterProduct
from vqtsp.studies.shots.trained import sample_tours, sampled_losses
from vqtsp.training.adam import ExactState
from vqtsp.training.preparation import standardised


def cvar(chances, costs):
    order = costs.argsort()
    held = chances[:, order].cumsum(dim=1).clamp_max(0.2)
    return held.diff(dim=1, prepend=torch.zeros(len(held), 1)) @ costs[order] / 0.2


DEFINITIONS = [
    ("energy", {}, lambda chances, costs: chances @ costs),
    ("gibbs", {"eta": 3}, lambda chances, costs: -(chances @ (-3 * costs).exp()).log()),
    ("cvar", {"alpha": 0.2, "final_alpha": 0.2}, cvar),
]


@pytest.fixture
def ansatz(make_instance):
    return SwapAnsatz(make_instance(5, symmetric=False))


def random_angles(runs):
    return np.random.default_rng(0).uniform(0, 6, (runs, 12))


@pytest.mark.parametrize(("name", "options", "definition"), DEFINITIONS)
def test_an_objective_has_the_gradient_of_its_definition(ansatz, name, options, definition):
    costs = torch.from_numpy(standardised(ansatz.lengths))
    theta = torch.tensor(random_angles(4), requires_grad=True)
    ours = find_class(name, OBJECTIVES)(**options).bind(costs[None].float())(
        ExactState(ansatz, theta.float()), 0.5
    )
    expected = definition(ansatz.probabilities(theta), costs)
    assert ours.diff().tolist() == pytest.approx(expected.diff().tolist(), abs=1e-4)
    slopes = [torch.autograd.grad(loss.sum(), theta)[0] for loss in (ours, expected)]
    torch.testing.assert_close(*slopes, atol=1e-3, rtol=0)


@pytest.mark.parametrize(("name", "options", "definition"), DEFINITIONS)
def test_many_shots_estimate_the_difference_of_two_losses(ansatz, name, options, definition):
    costs, chances = (
        standardised(ansatz.lengths),
        ansatz.probabilities(torch.tensor(random_angles(2))),
    )
    drawn = sample_tours(chances.numpy(), 200_000, np.random.default_rng(0))
    above, below = sampled_losses(find_class(name, OBJECTIVES)(**options), costs[drawn][:, None], 0)
    assert below - above == pytest.approx(
        definition(chances, torch.from_numpy(costs)).diff(), abs=0.05
    )


def test_annealing_has_the_slope_of_the_papers_energy_at_one_setting(make_instance):
    instance, rng = make_instance(6, symmetric=False), np.random.default_rng(0)
    held, multipliers = rng.dirichlet([1] * 8, (1, 5)), rng.normal(size=(1, 5)).astype(np.float32)
    # Eq. 11 is the annealed loss with the spread -λ, the balance λ and every multiplier at λ.
    energy = FactorisedEnergy(instance, RegisterProduct(instance).energy.state.partition, 7, 0)
    steps = np.eye(40).reshape(40, 5, 8)
    expected = [energy(held[0] + h) - energy(held[0] - h) for h in steps]
    expected = np.reshape(expected, (5, 8)) / 2 + np.pad(multipliers - 7, ((0, 0), (0, 3)))
    moved, slopes = multipliers + 0.5 * (held.sum(1)[:, :5] - 1), np.empty((1, 5, 8), np.float32)
    arguments = (np.float32(each) for each in (held, instance.matrix, [-7, 7, 0.5]))
    fill_slopes(*arguments, multipliers, slopes)
    np.testing.assert_allclose(slopes[0], expected, atol=1e-4)
    np.testing.assert_allclose(multipliers, moved, atol=1e-6)


def test_centring_keeps_the_order_of_the_tours(make_instance):
    instance, tours = make_instance(6, symmetric=False), all_tours(6)
    centred = Instance(centred_distances(instance) + 100).lengths(tours)
    assert standardised(centred) == pytest.approx(standardised(instance.lengths(tours)))
