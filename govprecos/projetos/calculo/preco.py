"""One collected price, and how it becomes comparable with the others."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from govprecos.projetos.calculo.texto import por_extenso, reais
from tenants.errors import Refusal

INCISOS_PUBLICOS = ("I", "II")


@dataclass(frozen=True)
class Preco:
    valor: Decimal
    # How many of the item's units the source's unit holds: 5 for a 5 kg pack against kilograms.
    fator: Decimal = Decimal(1)
    indice_inicial: Decimal | None = None
    indice_final: Decimal | None = None
    inciso: str = "I"
    excluido: bool = False
    # What the steps call this price ("Fonte 2"), and the caller's own handle on it.
    rotulo: str = ""
    chave: Any = None

    def __post_init__(self) -> None:
        if self.valor <= 0:
            raise Refusal("O preço deve ser maior que zero.")
        if self.fator <= 0:
            raise Refusal("O fator de conversão deve ser maior que zero.")
        indices = [indice for indice in (self.indice_inicial, self.indice_final) if indice is not None]
        if len(indices) == 1 or any(indice <= 0 for indice in indices):
            raise Refusal("A atualização pede dois números-índice maiores que zero.")

    @property
    def publico(self) -> bool:
        return self.inciso in INCISOS_PUBLICOS

    @cached_property
    def ajustado(self) -> Fraction:
        """In the item's unit and updated by the index; not rounded."""
        convertido = Fraction(self.valor) if self.fator == 1 else Fraction(self.valor) / Fraction(self.fator)
        if self.indice_inicial is None or self.indice_final is None:
            return convertido
        return convertido * Fraction(self.indice_final) / Fraction(self.indice_inicial)

    @property
    def ajuste(self) -> str:
        """The arithmetic behind `ajustado`, or nothing where the price is used as it came."""
        terms = []
        if self.fator != 1:
            terms.append(f"÷ {por_extenso(self.fator)} (conversão de unidade)")
        if self.indice_inicial and self.indice_final and self.indice_inicial != self.indice_final:
            terms.append(
                f"× {por_extenso(self.indice_final)} ÷ {por_extenso(self.indice_inicial)} "
                "(atualização pelo índice)"
            )
        return f"{reais(self.valor)} {' '.join(terms)} = {reais(self.ajustado)}" if terms else ""
