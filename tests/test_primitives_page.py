import re
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "primitives.md"


def test_the_examples_run_and_their_assertions_hold():
    blocks = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    assert all("assert" in block for block in blocks)
    exec("\n".join(blocks), {})
