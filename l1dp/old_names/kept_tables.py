"""The tables' names of earlier releases: `Task`'s problems, and the vote on a form of dates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from l1dp.applications.files import dates
from l1dp.applications.models import from_table, worst_group
from l1dp.numerics import Array
from l1dp.problems import ConvexProblem, SaddleProblem


class Task(from_table.Task):
    def worst_group_loss(self, shares: Array) -> SaddleProblem:
        def game(records: Array) -> SaddleProblem:
            loss = replace(self.linear_loss(records), residual_limit=np.inf)
            # `average_loss` has one group, whatever the records say.
            return worst_group.game(loss, records[:, -1].astype(int) % len(shares), shares)

        def gradient(x: Array, y: Array, records: Array) -> tuple[Array, Array]:
            return game(records).gradient(x, y, np.arange(len(records)))

        return replace(
            game(np.zeros((1, len(self.columns) + 2))),
            gradient=gradient,
            value=lambda x, y, records: gradient(x, y, records)[1] @ y,
        )

    def average_loss(self) -> ConvexProblem:
        game, limits = self.worst_group_loss(np.ones(1)), self.loss.limits(self.radius)
        return ConvexProblem(
            dim=game.dim_x,
            gradient=lambda x, records: game.gradient(x, np.ones(1), records)[0],
            lipschitz=limits.first * self.radius,
            smoothness=limits.second * self.radius**2,
            second_order_smoothness=limits.third * self.radius**3,
        )


_MONTH_FIRST = dates.FORMS.index("%m/%d/%Y")


def vote_of(value: object) -> int:
    place = dates.form_of(value)
    either = place == _MONTH_FIRST and dates.vote(value) not in dates.FORMS
    return len(dates.FORMS) + 1 if either else place


def elected(votes: Sequence[float]) -> str:
    totals = list(votes[:-2])
    totals[_MONTH_FIRST + (totals[_MONTH_FIRST + 1] > totals[_MONTH_FIRST])] += votes[-1]
    return dates.FORMS[totals.index(max(totals))]
