"""Exact descriptive statistics of a non-empty series of positive prices."""

import statistics
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from math import lcm

from govprecos.projetos.calculo.arredondamento import Number, to_decimal, without_noise

CV_HOMOGENEO = 25

_WIDE = Context(prec=50)


def _inteiros(values: Iterable[Number]) -> tuple[list[int], int]:
    """The numerators over one denominator. Whole numbers add and sort many times faster than fractions."""
    ratios = [value.as_integer_ratio() for value in values]
    common = lcm(*(denominator for _, denominator in ratios))
    return [numerator * (common // denominator) for numerator, denominator in ratios], common


def media(values: Iterable[Number]) -> Fraction:
    series, common = _inteiros(values)
    return Fraction(sum(series), len(series) * common)


def mediana(values: Iterable[Number]) -> Fraction:
    return statistics.median(Fraction(value) for value in values)


def quartis(values: Iterable[Number]) -> tuple[Fraction, Fraction, Fraction]:
    """Interpolated as a spreadsheet's QUARTILE does, so that an auditor gets the same."""
    series, common = _inteiros(values)
    series.sort()

    def quartil(which: int) -> Fraction:
        below, quarters = divmod(which * (len(series) - 1), 4)
        step = series[below + 1] - series[below] if quarters else 0
        return Fraction(4 * series[below] + quarters * step, 4 * common)

    return quartil(1), quartil(2), quartil(3)


def variancia(values: Iterable[Number], *, populacional: bool = False) -> Fraction:
    series, common = _inteiros(values)
    n = len(series)
    if n == 1:
        return Fraction(0)
    spread = n * sum(value**2 for value in series) - sum(series) ** 2
    return Fraction(spread, n * (n if populacional else n - 1) * common**2)


def desvio(values: Iterable[Number], *, populacional: bool = False) -> Fraction:
    """The standard deviation, to 50 significant digits."""
    square = variancia(values, populacional=populacional)
    return Fraction(_WIDE.divide(square.numerator, square.denominator).sqrt(_WIDE))


def cv(values: Iterable[Number], *, populacional: bool = False) -> Decimal:
    """The coefficient of variation in per cent, to ten places. Zero for a single price."""
    series = list(values)
    return to_decimal(without_noise(100 * desvio(series, populacional=populacional) / media(series)))
