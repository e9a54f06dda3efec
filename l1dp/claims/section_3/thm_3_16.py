"""Theorem 3.16: the utility of the exponential mechanism."""

from l1dp.verification import Claim, Evidence, Findings, rules, tightness


def judge(evidence: Evidence) -> Findings:
    worst = tightness.worst_cases(evidence, "thm-3.16")
    note = "The exact failure probability ÷ α, at the worst scores found."
    shorter = [
        tightness.find_curve(evidence, name) for name in ("without log J", "without the factor 2")
    ]
    found = Findings(
        checks=[
            *(rules.exact_tail(one.name, one.ratio, 1.0, note=note) for one in worst),
            tightness.confirmed(worst),
        ],
        controls=[
            rules.exact_tail(f"the shortfall {one.name}", one.samples[0][0] / one.x[0], 1.0)
            for one in shorter
        ],
        tables=[tightness.witness_table("thm-3.16", worst)],
        notes=[r"The ratio tends to 1 as $J$ grows and $\alpha$ falls, so the bound is tight."],
    )
    return tightness.with_room_figure("thm-3.16", found, "failure probability ÷ α")


CLAIM = Claim(
    id="thm-3.16",
    title="Utility of the exponential mechanism",
    statement=r"Among $J$ options, the selected score is $2\Delta \log(J/\alpha)/\varepsilon$ or "
    r"more below the best with probability at most $\alpha$.",
    sweeps=("selection-utility",),
    judge=judge,
)
