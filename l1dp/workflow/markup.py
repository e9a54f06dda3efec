"""Text with $formulas$ and `code`, as HTML, Markdown and LaTeX. All other text stays text."""

import html
import itertools
import re
from collections.abc import Callable
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element
from markupsafe import Markup
from pylatexenc.latexencode import unicode_to_latex

from l1dp.verification.exhibits import Table

_SPANS = re.compile(r"(\$\$[^$]+\$\$|\$[^$]+\$|`[^`]+`)")
Render = Callable[[str], str]


def to_html(text: str) -> Markup:
    return Markup(_render(text, html.escape, _mathml, lambda c: f"<code>{html.escape(c)}</code>"))


def markdown_table(table: Table) -> str:
    """The table and its caption, for GitHub's Markdown."""
    rows = [[_markdown(text) for text in row] for row in (table.header, *table.rows)]
    rows.insert(1, ["---"] * len(table.header))
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([*lines, "", _markdown(table.caption), ""])


def latex_table(table: Table) -> str:
    """A table float, which needs the booktabs, amsmath and amssymb packages."""
    # The braces keep a row that starts with [ or * from being read as an option of \\.
    header, *rows = (
        " & ".join(f"{{{_latex(text)}}}" for text in row) + r" \\"
        for row in (table.header, *table.rows)
    )
    lines = [
        r"\begin{table}",
        r"\centering",
        rf"\caption{{{_latex(table.caption)}}}",
        rf"\label{{tab:{table.name}}}",
        rf"\begin{{tabular}}{{{'l' * len(table.header)}}}",
        *(r"\toprule", header, r"\midrule", *rows, r"\bottomrule"),
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join([*lines, ""])


def _render(text: str, words: Render, formula: Render, code: Render) -> str:
    pieces = _SPANS.split(" ".join(text.split()))
    return "".join(
        words(piece)
        if index % 2 == 0
        else (code(piece[1:-1]) if piece[0] == "`" else formula(piece.strip("$")))
        for index, piece in enumerate(pieces)
    )


def _mathml(latex: str) -> str:
    # Only with braces does the converter give a styled letter that every browser shows.
    braced = re.sub(r"(\\math(?:bb|cal|bf))\s+(\w)", r"\1{\2}", latex)
    try:
        root = convert_to_element(braced)
    except Exception as error:  # latex2mathml's errors share no base class
        raise ValueError(f"cannot typeset ${latex}$: {type(error).__name__}") from None
    # The converter leaves entities in its text; its own serialiser would unescape tags too.
    for element in root.iter():
        element.text = element.text and html.unescape(element.text)
        if element.tag == "mo" and element.text in ("|", "/"):
            element.attrib |= {"lspace": "0", "rspace": "0"}
        # Browsers set "log d" with no space between.
        for name, argument in itertools.pairwise(element):
            if name.tag == "mi" and name.text in ("log", "ln", "exp") and argument.tag != "mo":
                name.text += "\N{THIN SPACE}"
        for attribute in ("href", "style", "xmlns"):
            element.attrib.pop(attribute, None)
    return ElementTree.tostring(root, encoding="unicode", short_empty_elements=False)


def _markdown(text: str) -> str:
    def words(piece: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", piece)

    def formula(latex: str) -> str:
        for sign, command in ((r"\|", "Vert"), ("|", "vert"), ("<", "lt"), (">", "gt")):
            latex = latex.replace(sign, f"\\{command} ")
        return f"${latex.strip()}$"

    return _render(text, words, formula, lambda code: "`" + code.replace("|", r"\|") + "`")


def _latex(text: str) -> str:
    def words(piece: str) -> str:
        return str(unicode_to_latex(piece, unknown_char_warning=False))

    return _render(text, words, lambda latex: f"${latex}$", lambda c: rf"\texttt{{{words(c)}}}")
