"""The one rounding of a value: half-even, as ABNT NBR 5891 has it."""

from decimal import Decimal
from fractions import Fraction

Number = Decimal | Fraction | int

MIN_CASAS = 2
MAX_CASAS = 4
CENTAVO = Decimal("0.01")
# SQL and spreadsheets divide to a finite precision, which can push a true tie to either side.
# All three therefore disregard what lies past this place before they look for a tie.
GUARD_PLACES = 10


def to_decimal(value: Number, places: int = GUARD_PLACES) -> Decimal:
    """Half-even to `places`, whatever the precision of the decimal context."""
    numerator, denominator = value.as_integer_ratio()
    return Decimal(f"{round(Fraction(numerator * 10**places, denominator))}E-{places}")


def without_noise(value: Number) -> Fraction:
    """The same as PostgreSQL's `round(value, 10)` for a value that is not negative."""
    scale = 10**GUARD_PLACES
    numerator, denominator = value.as_integer_ratio()
    whole, rest = divmod(numerator * scale, denominator)
    return Fraction(whole + 1 if 2 * rest >= denominator else whole, scale)


def arredondar(valor: Number, casas: int = MIN_CASAS) -> Decimal:
    """A price that would round to zero takes a further place, up to the fourth; never under 0.0001."""
    if valor <= 0:
        return to_decimal(valor, casas)
    for places in range(casas, MAX_CASAS + 1):
        if rounded := to_decimal(without_noise(valor), places):
            return rounded
    return Decimal(1).scaleb(-MAX_CASAS)


def total_da_linha(valor_unitario: Decimal, quantidade: Decimal | int) -> Decimal:
    """The rounded unit value times the quantity, in centavos, so that printed columns add up."""
    exact = Fraction(valor_unitario) * Fraction(quantidade)
    return max(to_decimal(exact, MIN_CASAS), CENTAVO) if exact > 0 else to_decimal(exact, MIN_CASAS)
