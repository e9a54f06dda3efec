from functools import partial
from types import SimpleNamespace

import pytest

from l1dp.verification.claim import Cell, Evidence
from l1dp.verification.verdicts import claim_verdict
from l1dp.workflow.cell import measure
from l1dp.workflow.discovery import discover
from l1dp.workflow.judge import section_findings
from l1dp.workflow.plan import Settings, make_plan


def part_verdict(findings, start):
    """The verdict of the checks whose names start so, among those that smoke has cells for.

    Some must be controls.
    """
    checks, controls = (
        {
            each.verdict
            for each in listed
            if each.name.startswith(start) and each.measured is not None
        }
        for listed in (findings.checks, findings.controls)
    )
    if "refuted" in checks:
        return "refuted"
    decided = checks == {"supported"} and controls == {"refuted"}
    return "supported" if decided else "inconclusive"


@pytest.fixture(scope="session")
def sound_cells():
    """Measures a claim's smoke cells, each once however many claims share it."""
    cells, sweeps = {}, {}

    def of(claim):
        if claim not in sweeps:
            plan = make_plan(Settings(claims=[claim], profile="smoke"))
            for name in plan.cells.keys() - cells.keys():
                cells[name] = plan.cells[name], measure(plan.cells[name])
            sweeps[claim] = {key: [cells[n] for n in names] for key, names in plan.sweeps.items()}
        return sweeps[claim]

    return of


@pytest.fixture
def smoke(sound_cells, request):
    """Judges this file's claim. With `remeasure`, one sweep is run again on the patched code."""
    kind, *number = request.path.stem.removeprefix("test_").split("_")
    own = f"{kind}-{'.'.join(number)}"
    # Measured now, before the test breaks anything.
    sound = sound_cells(own)

    def judged(claim, remeasure=None):
        assert claim == own
        assert remeasure is None or sound[remeasure]
        sweeps = {
            name: [
                Cell(cell["parameters"], measure(cell) if name == remeasure else result)
                for cell, result in cells
            ]
            for name, cells in sound.items()
        }
        (section,) = discover([claim])
        findings = section_findings(section, sweeps)
        assert findings.checks
        assert findings.controls
        assert findings.figures
        return SimpleNamespace(
            subject=section.subject,
            evidence=Evidence(sweeps),
            findings=findings,
            verdict=claim_verdict(findings.checks, findings.controls),
            part=partial(part_verdict, findings),
        )

    return judged


@pytest.fixture
def scale(monkeypatch):
    """Multiplies what a module's function returns."""

    def patch(module, name, factor):
        honest = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *args, **kwargs: factor * honest(*args, **kwargs))

    return patch


@pytest.fixture
def searched():
    """A theorem's findings from one of its searches, at the depth of `quick`."""

    def findings(theorem, of, along, budget):
        name = theorem.sweep(of, along)
        parameters = theorem.grids[name]["all"] | {"budget": budget, "depth": "quick"}
        cell = {"measure": theorem.grids[name]["measure"], "seed": 0, "parameters": parameters}
        sweeps = dict.fromkeys(theorem.sweeps, ())
        sweeps[name] = [Cell(parameters | {"quantile": None}, measure(cell))]
        return theorem.judge(Evidence(sweeps))

    return findings
