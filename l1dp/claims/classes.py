"""The built-in instances by smoothness class. A rate is judged on the envelope over its class."""

from functools import partial

from l1dp.claims.measures.worst_case import shaped_game, shaped_loss
from l1dp.verification.rates.instances import Instances

WIDE = ("wide", "wide_loss")
"""These draw d signs a record, which is too slow for sweeps that span decades of n."""

QUADRATIC_GAMES = Instances(
    "Quadratic games",
    {
        "bilinear": "Bilinear",
        "cycling": "Bilinear (cycling)",
        "quadratic": "Quadratic",
        "patrol": "Quadratic (patrol)",
    },
    shaped=partial(shaped_game, "quadratic"),
)
CURVED_GAMES = Instances(
    "Curved games",
    {
        "cubic": "Second-order smooth (cubic, tied)",
        "separated": "Second-order smooth (separated)",
        "maximal_loss": "Second-order smooth (maximal loss)",
    },
    shaped=partial(shaped_game, "second_order"),
)
SECOND_ORDER_GAMES = Instances(
    "Second-order-smooth games", CURVED_GAMES | QUADRATIC_GAMES, shaped=CURVED_GAMES.shaped
)
FIRST_ORDER_GAMES = Instances(
    "Kinked games", {"kinked": "First-order smooth"}, shaped=partial(shaped_game, "first_order")
)
GAMES = Instances(
    "Smooth games", FIRST_ORDER_GAMES | SECOND_ORDER_GAMES, shaped=FIRST_ORDER_GAMES.shaped
)

SECOND_ORDER_LOSSES = Instances(
    "Second-order-smooth losses",
    {
        "mixed_cubic_loss": "Second-order smooth (mixed)",
        "cubic_loss": "Second-order smooth (separated)",
    },
    shaped=partial(shaped_loss, "second_order"),
)
FIRST_ORDER_LOSSES = Instances(
    "Kinked losses",
    {
        "mixed_kinked_loss": "First-order smooth (mixed)",
        "kinked_loss": "First-order smooth (separated)",
        "graded_loss": "First-order smooth (near-ties)",
    },
    shaped=partial(shaped_loss, "first_order"),
)
LOSSES = Instances(
    "Smooth losses", FIRST_ORDER_LOSSES | SECOND_ORDER_LOSSES, shaped=FIRST_ORDER_LOSSES.shaped
)
