"""How alike two descriptions are, judged on the search's terms. Pure, and blind to prices."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import compress
from operator import truediv
from typing import NamedTuple

from govprecos.licitacoes.busca.conceitos import Conceito, familia, subentendido
from govprecos.licitacoes.busca.medidas import separar
from govprecos.licitacoes.busca.termos import COMBINACAO, NEGACAO
from govprecos.licitacoes.unidades.vocabulario import DOSES, FOLHAS, MASSA, VOLUME

# A description opens with what the product is, and goes on to boilerplate.
TERMOS_LIDOS = 16
TITULO = 7
NOME = 5
PESO_DE_DETALHE = 0.4
# Saying more than the item costs at most this share; lacking what it asks for can cost everything.
PESO_DA_PRECISAO = 0.3
POR_OUTRA_ESPECIE = 0.3
PESO_DE_MEDIDA = 1.4
_DESCONTOS = [1 + posicao / 3 for posicao in range(TERMOS_LIDOS)]

DOSE = "dose"
NUMERO = "numero"
# A difference in one of these may be only one of pack size, which a unit conversion then settles.
_TAMANHOS = {"kg": MASSA, "l": VOLUME, "folha": FOLHAS, "dose": DOSES}
_MAIOR_DOSE_EM_GRAMAS = 2
_PALAVRA_OU_CODIGO = re.compile(r"[a-z]{3,}|[a-z]+\d+")
# Far from the title, a bare number is a standard or a shelf life, and a form or a salt is an aside.
_ALCANCE = {NUMERO: TITULO, "forma": TERMOS_LIDOS, "sal": TERMOS_LIDOS}
_FORMAS = {
    **dict.fromkeys(("capsula", "dragea", "cp"), "comprimido"),
    **dict.fromkeys(("xarope", "gota"), "suspensao"),
    "ampola": "injetavel",
    "pomada": "creme",
}


class Semelhanca(NamedTuple):
    nota: float
    """From 0 to 1."""
    faltam: tuple[str, ...]
    """What the item's title asks for and the description does not say, as the item spells it."""
    tamanhos_diferentes: frozenset[str]
    medidas_conferem: bool
    """It states every measure of the item's title."""


@dataclass(frozen=True)
class Perfil:
    termos: tuple[str, ...]
    conjunto: frozenset[str]
    atributos: Mapping[str, str]
    """The first term of each kind that rules out others: dose, volume, gauge, dosage form."""
    negados: tuple[str, ...]
    especie: str
    """The word after the noun, unless it is one that buyers often leave out."""


@lru_cache(maxsize=20_000)
def perfil(termos: tuple[str, ...]) -> Perfil:
    atributos: dict[str, str] = {}
    tipos = list(map(_tipo, termos))
    for posicao, tipo in compress(enumerate(tipos), tipos):
        if posicao < _ALCANCE.get(tipo, len(termos)):
            atributos.setdefault(tipo, termos[posicao])
    segundo = termos[1] if len(termos) > 1 else ""
    e_especie = _PALAVRA_OU_CODIGO.fullmatch(segundo) and not subentendido(segundo)
    negados = tuple(termo for termo in termos[:TERMOS_LIDOS] if termo[0] == NEGACAO)
    return Perfil(termos, frozenset(termos), atributos, negados, segundo if e_especie else "")


@lru_cache(maxsize=50_000)
def _tipo(termo: str) -> str:
    numero, unidade = separar(termo) or ("", "")
    if unidade in ("mg", "mcg") or (unidade == "g" and float(numero) <= _MAIOR_DOSE_EM_GRAMAS):
        return DOSE
    if unidade in ("mm", "cm"):
        return "bitola"  # apart from metres: a pipe has both
    if tipo := familia(termo):
        return "" if tipo == "un" else _TAMANHOS.get(tipo, tipo)
    if termo[0].isdigit():
        return "dimensoes" if "x" in termo else "fracao" if "/" in termo else NUMERO
    return ""


class Comparador:
    """Compares descriptions with one item's. `raridade` weighs a term: the rarer, the more it tells."""

    def __init__(
        self, conceitos: Sequence[Conceito], termos: tuple[str, ...], raridade: Callable[[str], float]
    ) -> None:
        self.item, self.raridade = perfil(termos), raridade
        self._conceitos = [
            (conceito, [frozenset(forma) for forma in conceito.formas], self._peso(posicao, conceito))
            for posicao, conceito in enumerate(conceitos)
        ]
        self._aceitos = self.item.conjunto.union(*(forma for c in conceitos for forma in c.formas))
        self._cobertura = cache(self._cobrir)
        self._peso_do_termo = cache(lambda t: raridade(t) * (PESO_DE_MEDIDA if t[0].isdigit() else 1))

    def _peso(self, posicao: int, conceito: Conceito) -> float:
        raridade = min(sum(map(self.raridade, forma)) for forma in conceito.formas)
        detalhe = posicao >= NOME and _tipo(conceito.termo) in ("", NUMERO)
        return conceito.peso * raridade * (PESO_DE_DETALHE if detalhe else 1)

    def comparar(self, termos: tuple[str, ...]) -> Semelhanca | None:
        """None if the description states something that makes it another product."""
        outro = perfil(termos)
        diferentes = self._diferencas(outro)
        if diferentes.difference(_TAMANHOS.values()) or self._contradiz(outro):
            return None
        cobertura = self._cobertura(outro.conjunto & self._aceitos, diferentes)
        nota = cobertura.nota * (1 - PESO_DA_PRECISAO * (1 - self._precisao(outro)))
        return Semelhanca(nota * (POR_OUTRA_ESPECIE if self._outra_especie(outro) else 1), *cobertura[1:])

    def _cobrir(self, presentes: frozenset[str], diferentes: frozenset[str]) -> Semelhanca:
        """The likeness as far as it depends on which of the item's terms a description has."""
        faltam = [
            (posicao, conceito, peso)
            for posicao, (conceito, formas, peso) in enumerate(self._conceitos)
            if not any(forma <= presentes for forma in formas)
        ]
        return Semelhanca(
            1 - sum(peso for *_, peso in faltam) / sum(peso for *_, peso in self._conceitos),
            tuple(c.escrito for posicao, c, _ in faltam if posicao < TITULO and () not in c.fracas),
            diferentes,
            not any(posicao < TITULO and self._e_medida(c.termo, diferentes) for posicao, c, _ in faltam),
        )

    @staticmethod
    def _e_medida(termo: str, tamanhos_diferentes: frozenset[str]) -> bool:
        return termo[0].isdigit() and _tipo(termo) not in ("", *tamanhos_diferentes)

    def _precisao(self, outro: Perfil) -> float:
        """How much of what the description says, the item says too."""
        pesos = list(map(truediv, map(self._peso_do_termo, outro.termos[:TERMOS_LIDOS]), _DESCONTOS))
        return sum(compress(pesos, map(self._aceitos.__contains__, outro.termos))) / sum(pesos)

    def _outra_especie(self, outro: Perfil) -> bool:
        """Each qualifies the noun in a way that the other's title does not: soya oil, engine oil."""
        if not (self.item.especie and outro.especie) or outro.especie in self._aceitos:
            return False
        titulo = frozenset(outro.termos[:NOME])
        return not any(
            forma <= titulo
            for conceito, formas, _ in self._conceitos
            if self.item.especie in conceito.formas[0]
            for forma in formas
        )

    def _diferencas(self, outro: Perfil) -> frozenset[str]:
        return frozenset(
            tipo
            for tipo, termo in self.item.atributos.items()
            if tipo in outro.atributos and outro.atributos[tipo] not in self._aceitos
            if termo not in outro.conjunto and not _mesma_forma(termo, outro.atributos[tipo])
        )

    def _contradiz(self, outro: Perfil) -> bool:
        item = self.item
        if (COMBINACAO in item.termos[:TITULO]) != (COMBINACAO in outro.termos[:TITULO]):
            return True
        if _nega(item, outro) or _nega(outro, item):
            return True
        # A tablet of 500 mg is not a solution of 50 mg/ml, though the two never state the same attribute.
        solido, liquido = (item, outro) if "mg/ml" in outro.atributos else (outro, item)
        return (
            DOSE in solido.atributos
            and "mg/ml" in liquido.atributos
            and "mg/ml" not in solido.atributos
            and solido.atributos[DOSE] not in liquido.conjunto
            and liquido.atributos["mg/ml"] not in (self._aceitos if liquido is outro else ())
        )


def _mesma_forma(uma: str, outra: str) -> bool:
    return familia(uma) == "forma" and _FORMAS.get(uma, uma) == _FORMAS.get(outra, outra)


def _nega(um: Perfil, outro: Perfil) -> bool:
    """As `sem agulha` does a description whose opening has the needle."""
    abertura = outro.termos[:TERMOS_LIDOS]
    return any(termo[1:] in abertura and termo not in outro.conjunto for termo in um.negados)
