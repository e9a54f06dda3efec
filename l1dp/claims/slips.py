"""The slips in the arXiv text. docs/errata.md embeds this list, and proofs/errata.md argues it."""

from l1dp.verification import Erratum

__all__ = ["BY_ID", "ERRATA", "Erratum"]

ERRATA = (
    Erratum(
        "E1",
        "Algorithms 1 and 3",
        r"y is multiplied by $\exp(+\tau g_y)$, where $g_y = -\nabla_y F$, so the maximiser "
        "descends.",
        r"$\exp(-\tau g_y)$.",
        "Yes. The proofs use the right sign.",
        kind="typo",
    ),
    Erratum(
        "E2",
        "Section 3.2, the law TG(p, M)",
        r"The normaliser has $p \leq C_M \leq 1$.",
        "At p = ½ it is $2 - 2^{-M}$, between 1 and 2.",
        "Yes. Only E3 depends on its size.",
        kind="constant",
    ),
    Erratum(
        "E3",
        "Proof of Proposition 3.12",
        "The score has sensitivity 4.5ταL₀.",
        "Up to 9ταL₀: the proof drops $C_M$, and halves the last term.",
        "Yes, with the printed constant, by a bounded-range analysis of the exponential mechanism.",
        kind="slip in a proof",
    ),
    Erratum(
        "E4",
        "Lemma 3.9",
        r"The second term is $2L_1\sqrt{\ell/T}$.",
        r"The proof gives $4L_1\sqrt{\ell/T}$.",
        r"Yes. The printed 2 can be proved for bilinear games, and $2\sqrt{2}$ for all. No game "
        "was found that needs more than 2.",
        kind="constant",
    ),
    Erratum(
        "E5",
        "Lemma 2.6",
        r"The second term is $2L_0^2 D^2 \sum \lambda^2$ times $4 + \log M$. The proof drops the 2 "
        r"in $E X^2 =$ $2\int \beta$ $P(X \geq \beta) d\beta$.",
        "Twice that. The printed constant fails for large M.",
        "The order does. Corollaries 2.7 and 2.8 hold with their printed constants.",
        kind="constant",
    ),
    Erratum(
        "E6",
        "Lemma 3.8",
        "D(wᵗ, x) in the step and D(w¹, w) in the bound.",
        "D(x, wᵗ) and D(w, w¹). The printed form fails for the entropy.",
        "Yes. The proof of Lemma 3.7 uses the right order.",
        kind="typo",
    ),
    Erratum(
        "E7",
        "Remark 3.15",
        "Probability at least $1 - 2^k$.",
        "$1 - 2^{-k}$.",
        "Yes. The proof of Theorem 3.13 uses the right form.",
        kind="typo",
    ),
    Erratum(
        "E8",
        "Theorem 3.13 and the abstract",
        r"The first term is $\sqrt{\ell/n}$.",
        r"The proof gives $\ell/\sqrt{n}$, since C grows as ℓ. Table 1 agrees.",
        r"With a further factor $\sqrt{\ell}$ in that term. The printed form is unproved, not "
        "disproved.",
        kind="typo",
    ),
    Erratum(
        "E9",
        "Theorem 1.1",
        "The game over Q bounds the largest absolute error.",
        "It bounds one side. Play over Q and its negations.",
        "Yes. The number of queries at most doubles.",
        kind="missing hypothesis",
    ),
    Erratum(
        "E10",
        "Proof of Proposition 4.3",
        "wᵗ is proportional to the sum of the unnormalised iterates.",
        "Each iterate has its own normaliser. A draw from wᵗ is a draw from xⁱ for a uniform i.",
        "Yes, with the printed constant.",
        kind="slip in a proof",
    ),
    Erratum(
        "E11",
        "Theorem 3.10, and the proof of Theorem 4.2",
        r"U, C and M define each other; $M = \log\sqrt{U}$; batches hold $2^N/\alpha$ records. "
        "Section 4 asks for both τ ≤ 1/(4L₀q) and τ ≤ 1/(8L₀q).",
        r"Solve for a fixed point, with $M = \lfloor \log_2\sqrt{U} \rfloor$, and round batches "
        "up. τ ≤ 1/(4L₀q) suffices.",
        "Yes.",
        kind="typo",
    ),
    Erratum(
        "E12",
        "Proof of Lemma 3.9",
        r"$F_\lambda$ adds λφ, where φ is the negative entropy, and strongly convex.",
        r"φ is the entropy, and strongly concave. With the other sign $F_\lambda$ is not "
        "smooth.",
        "Yes. The proof goes on with 0 ≤ φ ≤ log d, which is the entropy's range.",
        kind="typo",
    ),
    Erratum(
        "E13",
        "Corollaries 2.4 and 2.8, as used in Theorems 3.1 and 4.2",
        "They are applied to losses that are smooth on the simplex.",
        "Their proofs use points outside the simplex, so both can fail for such a loss. The "
        "corollaries themselves assume smoothness on ℝᵈ, and are right.",
        "Yes. Only differences between coordinates matter, and those are bounded.",
        kind="missing hypothesis",
    ),
    Erratum(
        "E14",
        "Proofs of Theorem 3.1 and Lemma 3.11",
        r"Corollaries 2.3 and 2.4 give the biases 2L₂/K and $4L_1/\sqrt{K}$. The gap bound then "
        r"has the term $2\sqrt{2}L_1/\sqrt{K}$.",
        r"Both players draw, so those corollaries give 4L₂/K and $4\sqrt{2}L_1/\sqrt{K}$. The "
        "term in the gap bound should be four times the bias.",
        "Yes. Lemma 3.11 holds as printed, and a sharper Corollary 2.2 gives both printed biases.",
        kind="constant",
    ),
    Erratum(
        "E15",
        "Lemma 3.11",
        "The batch is drawn from $D^N$, which is empty when N = 0.",
        r"It has $\lceil 2^N/\alpha \rceil$ records, as in Algorithm 3.",
        "Yes, for any batch that is not empty.",
        kind="typo",
    ),
    Erratum(
        "E16",
        "Theorem 3.5",
        "The second sum has another sum as its index.",
        r"$\frac{1}{2}\sum_{m \leq n + 1} \varepsilon_m^2$.",
        "Yes. The proof of Proposition 3.12 uses the right form.",
        kind="typo",
    ),
    Erratum(
        "E17",
        "Section 3.3",
        "The y event Aᵢⱼ repeats the x event, and the text has Gap ≈ F(x̃, y) − F(x, ỹ).",
        "The y event is about F(xᵢ, yᵢⱼ), and Gap ≈ F(x, ỹ) − F(x̃, y).",
        "Yes. Algorithm 4 has the right score.",
        kind="typo",
    ),
    Erratum(
        "E18",
        "Theorem 4.2",
        "The first rate has a factor L₀ inside the bracket that L₀ + L₁ multiplies. One "
        "display of the proof omits the drift 4L₁q/(q⌊t/q⌋ + 1).",
        "No inner L₀: scaling the loss scales the risk once, not twice. The drift belongs there.",
        "Yes, without that factor. With it the first rate is false for small L₀.",
        kind="typo",
    ),
    Erratum(
        "E19",
        "Algorithm 3",
        "The output averages t iterates, which after the loop is one more than the steps.",
        "The proofs count one iterate a step.",
        "Yes. The first iterate is uniform, so its draws cost no privacy, and one more iterate "
        "moves the gap by at most 4L₀/t.",
        kind="typo",
    ),
    Erratum(
        "E20",
        "Proof of Proposition 4.3",
        "It counts TK/q + (q + 1)K draws, where the statement has TK/q + qK.",
        "The statement's count is right: the proof counts step q twice.",
        "Yes, with the printed constant.",
        kind="slip in a proof",
    ),
    Erratum(
        "E21",
        "Theorem 3.14, which the paper quotes from Asi, Feldman, Koren and Talwar (2021)",
        r"The privacy term is $(\sqrt{L_1} L_0 X)^{2/3}$, for "
        r"$X = \log(1/\delta)$ $\log(d)$ $\log^2(n)/(n\varepsilon)$. It vanishes at L₁ = 0, which "
        "no private method can achieve.",
        r"Add the term $L_0 X/\sqrt{\log(1/\delta)}$.",
        "Yes, with that term, for this package's Frank-Wolfe. If L₁ > L₀, read "
        r"$\sqrt{L_0 L_1}$ for L₀. Theorem 3.13 is not affected.",
        kind="missing hypothesis",
    ),
    Erratum(
        "E22",
        "Theorem 3.13",
        "The bound does not depend on δ, and hides only factors in n and 1/β.",
        "The proof has log(1/δ) to the power 1/4 from Algorithm 3, and 2/3 from Theorem 3.14.",
        r"Yes, with a factor $\sqrt{\log(1/\delta)}$ in the second term, or its square root "
        "with this package's Frank-Wolfe. The factors in n hide it whenever δ ≥ 1/poly(n).",
        kind="missing hypothesis",
    ),
    Erratum(
        "E23",
        "Theorem 1.1 and Remark 3.2",
        "The rate is optimal, with no lower limit on the dimensions.",
        "It is optimal only where they are large compared with nε, as the lower bound of Bun, "
        "Ullman and Vadhan needs. In a fixed dimension, noise on a histogram costs "
        r"$1/\sqrt{n} + 1/(n\varepsilon)$, which beats the rate as ε → 0. At a fixed ε the two "
        "have the same order.",
        "The upper bounds do. That of Theorem 1.1 needs at least two queries.",
        kind="missing hypothesis",
    ),
)
BY_ID = {erratum.id: erratum for erratum in ERRATA}
