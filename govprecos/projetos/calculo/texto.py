"""Intermediate figures as the calculation record prints them."""

from decimal import Decimal

from govprecos.projetos.calculo.arredondamento import Number, without_noise
from tenants.formatting import number

SHOWN_PLACES = 6


def reais(value: Number) -> str:
    """`R$ 3,333333…`: the ellipsis says that the calculation went on with more places."""
    scaled = without_noise(value) * 10**SHOWN_PLACES
    shown = Decimal(int(scaled)).scaleb(-SHOWN_PLACES)
    if scaled.denominator == 1:
        return f"R$ {number(shown, 2, SHOWN_PLACES)}"
    return f"R$ {number(shown, SHOWN_PLACES, SHOWN_PLACES)}…"


def frase(text: str) -> str:
    """A sentence that ends in an ellipsis takes no full stop."""
    return text.replace("….", "…")


def por_cento(value: Decimal) -> str:
    return f"{number(value, 2, 2)}%"


def por_extenso(value: Decimal) -> str:
    """A factor or an index number, with every place that it has."""
    return number(value, 0, 12)
