"""SQL conditions on a price's terms and tags. Pure."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from govprecos.licitacoes.busca.sinonimos import Forma

Alternativas = Sequence[Forma]
"""Forms of which a price needs one."""


class Sql(NamedTuple):
    texto: str
    valores: list[Any]


def implicitas(formas: Alternativas, nucleos: Sequence[str]) -> bool:
    """A price about a noun has that noun, and testing for it would only cost time."""
    return all((nucleo,) in formas for nucleo in nucleos)


def consulta_textual(formas: Alternativas) -> str:
    """Terms and tags never hold a quote or a backslash."""
    return " | ".join(" & ".join(f"'{termo}'" for termo in forma) for forma in formas)


def exigir(exigidos: Sequence[Alternativas]) -> list[Sql]:
    """The product's own name is tested last, because nearly every price of its noun has it."""
    return [contem(formas) for formas in reversed(exigidos)]


def contem(formas: Alternativas, coluna: str = "busca_termos") -> Sql:
    """Forms that start alike, as 16, 16mg and 16ml do, are tried only where their shared start occurs."""
    por_inicio = defaultdict(list)
    for forma in formas:
        inicio = "".join(takewhile(str.isdigit, forma[0])) or forma[0]
        por_inicio[inicio].append(_tem(coluna, [f" {termo} " for termo in forma]))
    grupos = [
        juntar([_tem(coluna, [f" {inicio}"]), juntar(suas, "OR")], "AND") if len(suas) > 1 else suas[0]
        for inicio, suas in por_inicio.items()
    ]
    return juntar(grupos, "OR")


def _tem(coluna: str, trechos: Sequence[str]) -> Sql:
    return juntar([Sql(f"strpos({coluna}, %s) > 0", [trecho]) for trecho in trechos], "AND")


def negar(condicao: Sql) -> Sql:
    return Sql(f"NOT {condicao.texto}", condicao.valores)


def juntar(condicoes: Sequence[Sql], operador: str) -> Sql:
    texto = f" {operador} ".join(condicao.texto for condicao in condicoes)
    return Sql(f"({texto})", [valor for condicao in condicoes for valor in condicao.valores])
