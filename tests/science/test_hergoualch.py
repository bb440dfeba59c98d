"""The printed results of Hergoualc'h and Verchot (2011), from their rounded inputs."""

import pytest

from peatdash.science import hergoualch
from peatdash.science.factors import PUBLISHED
from peatdash.science.hergoualch import Estimate


def near(estimate, mean, se, within=0.2):
    assert (estimate.mean, estimate.se) == pytest.approx((mean, se), abs=within)


def test_errors_add_in_quadrature():
    a, b = Estimate(10, 3), Estimate(20, 4)
    assert (a + b, a - b, -2 * a) == (Estimate(30, 5), Estimate(-10, 5), Estimate(-20, 6))
    near(a * Estimate(20, 8), 200, 100, 1e-9)
    near(a / Estimate(20, 8), 0.5, 0.25, 1e-9)


@pytest.mark.parametrize(
    ("use", "stock", "loss", "percent"),
    [
        ("virgin_forest", (219.7, 28.4), (0, 0), (0, 0)),
        ("logged_forest", (102.8, 27.8), (116.9, 39.8), (53.2, 19.4)),
        ("burnt_forest", (68.2, 22.0), (151.6, 36.0), (69.0, 18.7)),
        ("cropland_shrub", (15.7, 2.8), (204.1, 28.6), (92.9, 17.7)),
        ("rice", (4.8, 0.3), (214.9, 28.4), (97.8, 18.1)),
        ("oil_palm", (31.6, 8.8), (188.1, 29.8), (85.6, 17.5)),
        ("acacia", (28.0, 2.1), (191.7, 28.5), (87.3, 17.2)),
    ],
)
def test_table_3(use, stock, loss, percent):
    near(hergoualch.stock(PUBLISHED, use), *stock)
    near(hergoualch.vegetation_loss(PUBLISHED, use), *loss)
    near(hergoualch.vegetation_loss_share(PUBLISHED, use) * 100, *percent)


@pytest.mark.parametrize(
    ("use", "vegetation", "total", "percent"),
    [
        ("virgin_forest", (151.6, 36.0), (436.2, 77.0), (65, 19)),
        ("logged_forest", (34.6, 35.5), (319.3, 76.8), (89, 30)),
        ("cropland_shrub", (15.7, 2.8), (300.3, 68.2), (95, 31)),
        ("rice", (4.8, 0.3), (289.5, 68.1), (98, 33)),
        ("oil_palm", (31.6, 8.8), (316.3, 68.7), (90, 29)),
        ("acacia", (28.0, 2.1), (312.7, 68.2), (91, 29)),  # printed as 90; 284.7 / 312.7 is 91%
    ],
)
def test_table_4_fires(use, vegetation, total, percent):
    fire = hergoualch.uncontrolled_fire(PUBLISHED, use)
    near(fire.vegetation, *vegetation)
    near(fire.total, *total)
    near(fire.peat_share * 100, *percent, within=0.6)


def test_table_4_conversion_to_oil_palm():
    """Rounding of 0.1 in the yearly fluxes grows 25-fold."""
    loss = hergoualch.conversion(PUBLISHED, "oil_palm")
    near(loss.vegetation, 157.7, 26.8)
    near(loss.peat, 269.5, 86.6, within=2)
    near(loss.total, 427.2, 90.7, within=2)
    assert loss.total.se == pytest.approx(90.7, abs=0.4)
    near(loss.total / 25, 17.1, 3.6, within=0.1)
    near(loss.peat_share * 100, 63, 24, within=0.5)


def test_table_5():
    forest = hergoualch.balance(PUBLISHED, "virgin_forest")
    palm = hergoualch.balance(PUBLISHED, "oil_palm")
    near(forest.outputs, 7.9, 1.4, 0.1)
    near(forest.net, 1.0, 1.7, 0.1)
    near(palm.outputs, 14.8, 2.8, 0.1)
    near(palm.net, -9.8, 3.0, 0.1)
    near(hergoualch.peat_loss_on_conversion(PUBLISHED, "oil_palm"), 10.8, 3.5, 0.1)
    inputs = [hergoualch.balance(PUBLISHED, use).inputs.mean for use in hergoualch.LAND_USES]
    assert inputs == pytest.approx([8.9, 5.5, 4.6, 4.2, 2.5, 5.0, 11.1], abs=0.11)


def test_clearing_fires_carry_the_error_of_the_density():
    near(hergoualch.clearing_fire(PUBLISHED, "oil_palm"), 113.4, 13.0, 1e-9)
    near(hergoualch.clearing_fire(PUBLISHED, "acacia"), 56.7, 6.5, 1e-9)
    near(hergoualch.published_flux(PUBLISHED, "acacia", "fire"), 7.1, 0.81, 0.01)


def test_what_the_paper_lacks_is_not_zero():
    missing = {
        use: hergoualch.balance(PUBLISHED, use).missing
        for use in hergoualch.LAND_USES[1:]
        if use != "oil_palm"
    }
    assert missing == {
        "logged_forest": ["respiration", "methane"],
        "burnt_forest": ["respiration"],
        "cropland_shrub": ["respiration", "fire"],
        "rice": ["respiration", "fire"],
        "acacia": ["respiration", "methane"],
    }
    assert all(hergoualch.conversion(PUBLISHED, use) is None for use in missing)
    assert hergoualch.uncontrolled_fire(PUBLISHED, "burnt_forest") is None
    assert hergoualch.clearing_fire(PUBLISHED, "rice") is None
