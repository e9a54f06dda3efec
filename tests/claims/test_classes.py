from importlib import import_module

from l1dp import places
from l1dp.claims import classes
from l1dp.problems.instance import load_instance


def test_every_built_in_instance_is_in_the_class_of_its_constants():
    found = {}
    for module in places.listed("instance"):
        name = module.rpartition(".")[2]
        if hasattr(import_module(module), "build") and name not in classes.WIDE:
            constants = load_instance(name, 8).constants
            third = constants.second_order_smoothness
            found.setdefault(
                (constants.dim_y > 1, None if third is None else third > 0), set()
            ).add(name)
    # The hard families need d to grow with nε, and have a study of their own.
    found[True, False].remove("reconstruction_game")
    found[False, False].remove("tracing_loss")
    # These are for `compare`, and no theorem is judged on them.
    found[False, None] -= {"steep_loss", "steep_mixed_loss"}
    assert {key: names for key, names in found.items() if names} == {
        (True, False): set(classes.QUADRATIC_GAMES),
        (True, True): set(classes.CURVED_GAMES),
        (True, None): set(classes.FIRST_ORDER_GAMES),
        (False, True): set(classes.SECOND_ORDER_LOSSES),
        (False, None): set(classes.FIRST_ORDER_LOSSES),
    }
