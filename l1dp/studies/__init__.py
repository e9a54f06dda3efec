"""What the paper does not claim. A study is a file, or a folder whose study.py declares it."""

from l1dp.exports import on_demand

__all__, __getattr__, __dir__ = on_demand(__name__)
