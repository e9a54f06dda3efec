"""The privacy halves of Theorems 1.1, 3.13 and 3.14."""

from l1dp.claims.base import ClaimPart
from l1dp.claims.spending import BOOSTED, FRANK_WOLFE, SYNTHETIC

SYNTHETIC_DATA = ClaimPart(of="thm-1.1", sweeps=[SYNTHETIC.sweep], judge=SYNTHETIC.judge)
BOOSTING = ClaimPart(of="thm-3.13", sweeps=[BOOSTED.sweep], judge=BOOSTED.judge)
CONVEX = ClaimPart(of="thm-3.14", sweeps=[FRANK_WOLFE.sweep], judge=FRANK_WOLFE.judge)
