"""Is the stated (ε, δ) true of the computer's arithmetic, and not only of the real numbers'?"""

from l1dp.studies.floating_point.measures import LastVertex, Leak, Shares, SumExcess
from l1dp.studies.floating_point.samplers_measures import RelativeErrors, Sampled
from l1dp.verification import Check, ClaimPart, Evidence, Findings, Study, rules
from l1dp.verification.law_rule import law


def judge(evidence: Evidence) -> Findings:
    def impossible(sampler: str) -> Check:
        cells = evidence.cells("float-last-vertex", LastVertex, sampler=sampler)
        name = f"The {sampler} sampler: a draw that one neighbour cannot make has a chance within δ"
        return rules.exact(name, [cell.result.impossible / cell["delta"] for cell in cells], 1.0)

    def low_bits(sampler: str, noise: str) -> Check:
        (cell,) = evidence.cells("float-low-bits", Leak, sampler=sampler)
        leak = cell.result
        return rules.privacy(f"The low bits of {noise}", leak.epsilon, 1.0, power=leak.power)

    last = [
        cell.result for cell in evidence.cells("float-last-vertex", LastVertex, sampler="exact")
    ]
    scores = [cell.result for cell in evidence.cells("float-scores", Shares)]
    sums = [cell.result for cell in evidence.cells("float-sums", SumExcess)]
    return Findings(
        checks=[
            impossible("exact"),
            rules.exact(
                "The last vertex's true chances are within its range", [r.ratio for r in last], 1
            ),
            rules.exact(
                "Damped scores have a true range within the declared", [r.damped for r in scores], 1
            ),
            rules.exact(
                "A float mean's excess is within its charge", [r.share_of_charge for r in sums], 1
            ),
            low_bits("exact", "discrete noise"),
        ],
        controls=[
            impossible("fast"),
            rules.exact("So do scores with no damping", [r.undamped for r in scores], 1),
            rules.exact("A float mean has no excess", [r.roundings for r in sums], 1),
            low_bits("fast", "continuous noise"),
        ],
    )


STUDY = Study(
    id="floating-point",
    title="Privacy in floating point",
    statement=(
        r"A release keeps its $(\varepsilon, \delta)$ with the true probabilities of its samplers, "
        "and the rounding of its sums. The fast samplers of the simulated sweeps do not."
    ),
    sweeps=["float-last-vertex", "float-scores", "float-sums", "float-low-bits"],
    judge=judge,
)


_LAWS = {
    "sampler-vertices": "Vertices have their law by every route",
    "sampler-noise": "The discrete Gaussian has its law",
}


def _judge_samplers(evidence: Evidence) -> Findings:
    found = {name: [c.result for c in evidence.cells(key, Sampled)] for key, name in _LAWS.items()}
    errors = [cell.result for cell in evidence.cells("sampler-small-weights", RelativeErrors)]
    return Findings(
        checks=[
            *(law(name, [one.sound for one in results]) for name, results in found.items()),
            rules.exact("A tiny weight is its vertex's true chance", [e.exact for e in errors], 0),
        ],
        controls=[
            *(
                law(name, [tests])
                for results in found.values()
                for one in results
                for name, tests in one.twins.items()
            ),
            rules.exact("So it is with the fast sampler", [e.fast for e in errors], 0),
        ],
    )


PART = ClaimPart(
    of="floating-point",
    title="Samplers",
    sweeps=[*_LAWS, "sampler-small-weights"],
    judge=_judge_samplers,
)
