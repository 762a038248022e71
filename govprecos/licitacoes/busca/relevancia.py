"""Judges how well a description's terms answer a query. Pure.

The verdict is coarse on purpose: descriptions of the same product tie, and date and distance decide.
"""

from collections.abc import Mapping
from enum import IntEnum
from functools import lru_cache
from itertools import count
from operator import indexOf
from typing import NamedTuple

from govprecos.licitacoes.busca.conceitos import LIQUIDAS, Conceito, familia
from govprecos.licitacoes.busca.consulta import Consulta
from govprecos.licitacoes.busca.palavras import conjunto_de
from govprecos.licitacoes.busca.sinonimos import Forma, expressoes, forma_de
from govprecos.licitacoes.busca.termos import COMBINACAO

_TITULO = 7
"""How many terms name the product; those after them describe it."""

_LONGE = 2

# Nouns that say how the product comes, and not what it is.
_INVOLUCROS = conjunto_de("kit conjunto jogo mini frasco rolo solucao suspensao comprimido ampola galao peca")
# Named after a product that they are not.
_OUTROS_NOMES = """
    água sanitária, água oxigenada, água de coco, leite de coco, leite condensado, leite fermentado,
    arroz doce, batata doce, batata palha, couve flor, pão de queijo, sal para reidratação, sal amargo,
    cadeira de rodas, cadeira de banho, cadeira odontológica, mesa cirúrgica, papel higiênico, papel toalha,
    papel alumínio, porta agulha, porta papel, porta copo, porta sabonete, porta lápis, porta caneta,
    detergente enzimático, cimento odontológico, cimento de ionômero, cola quente, caneta de alta rotação,
    fio dental, bola de gude, chá de bebê, café da manhã, creme de leite, creme dental, pasta de dente
"""
_OUTROS_PRODUTOS = frozenset(forma_de(nome)[:2] for nome in expressoes(_OUTROS_NOMES))


class Assunto(IntEnum):
    O_PRODUTO = 0
    CITADO_NO_TITULO = 1
    CITADO = 2


class Parecer(NamedTuple):
    """Smaller is better, field by field."""

    assunto: Assunto
    peso_em_falta: float
    presumidos: int
    """Attributes met only by silence, or by a number without its unit."""
    misturado: bool
    """A combination, a kit, or another product with a like name."""
    por_sinonimo: bool
    distancia: int
    faltam: tuple[int, ...]
    """Indexes of the concepts that the description lacks."""
    calados: tuple[int, ...]
    """Indexes of those that it meets only by silence."""

    @property
    def duvidoso(self) -> bool:
        return self.misturado or self.distancia == _LONGE


def avaliar(consulta: Consulta, nucleo: str, termos_guardados: str) -> Parecer:
    termos = termos_guardados.split()
    posicoes = dict(zip(termos, count()))
    pedidos: set[str] = set()
    faltam, calados, presumidos, por_sinonimo = [], [], 0, False
    for indice, conceito in enumerate(consulta.conceitos):
        if forma := _forma_presente(conceito, posicoes):
            pedidos.update(forma)
            por_sinonimo |= forma in conceito.sinonimos
        elif _presumivel(conceito, posicoes):
            presumidos += 1
            if () in conceito.fracas:
                calados.append(indice)
        else:
            faltam.append(indice)
    return Parecer(
        _assunto(consulta, nucleo, termos, pedidos),
        sum(consulta.conceitos[indice].peso for indice in faltam) if faltam else 0,
        presumidos,
        _misturado(consulta, termos, pedidos),
        por_sinonimo,
        _distancia(termos, posicoes, pedidos),
        tuple(faltam),
        tuple(calados),
    )


def e_o_proprio_produto(consulta: Consulta, nucleo: str, termos_guardados: str) -> bool:
    """Neither a mention nor a mixture. Most descriptions are neither, whatever the query asked for."""
    if nucleo in consulta.nucleos and not _misturado(consulta, termos_guardados.split(), set()):
        return True
    parecer = avaliar(consulta, nucleo, termos_guardados)
    return parecer.assunto is Assunto.O_PRODUTO and not parecer.misturado


def _forma_presente(conceito: Conceito, posicoes: Mapping[str, int]) -> Forma | None:
    for forma in conceito.formas:
        if forma[0] in posicoes and all(map(posicoes.__contains__, forma)):
            if len(forma) == 1 or forma not in conceito.sinonimos:
                return forma
            # A bread that lists salt among its ingredients is no "pão de sal".
            lugares = [posicoes[termo] for termo in forma]
            if max(lugares) - min(lugares) <= 2 * len(forma):
                return forma
    return None


def _presumivel(conceito: Conceito, posicoes: Mapping[str, int]) -> bool:
    fraca = any(all(map(posicoes.__contains__, forma)) for forma in conceito.fracas)
    return fraca and not conceito.contrariado_por(posicoes)


def _assunto(consulta: Consulta, nucleo: str, termos: list[str], pedidos: set[str]) -> Assunto:
    abertura = 2 if nucleo in _INVOLUCROS else 1
    if nucleo in consulta.nucleos or any(termo in consulta.nucleos for termo in termos[:abertura]):
        return Assunto.O_PRODUTO
    no_titulo = nucleo in pedidos or any(termo in consulta.nucleos for termo in termos[:4])
    return Assunto.CITADO_NO_TITULO if no_titulo else Assunto.CITADO


def _misturado(consulta: Consulta, termos: list[str], pedidos: set[str]) -> bool:
    titulo = termos[:_TITULO]
    if titulo[0] in _INVOLUCROS and titulo[0] not in pedidos and titulo[0] != "solucao":
        return True
    if tuple(titulo[:2]) in _OUTROS_PRODUTOS and titulo[1] not in pedidos:
        return True
    if consulta.combinada:
        return False
    if COMBINACAO not in titulo:
        # Two doses are two drugs.
        doses = [termo for termo in titulo if termo[0].isdigit() and termo.endswith("mg")]
        return len(doses) > 1 and not pedidos.issuperset(doses)
    acrescimo = termos[titulo.index(COMBINACAO) + 1 :][:2]
    return not any(termo.isalpha() and termo in pedidos for termo in acrescimo)


def _distancia(termos: list[str], posicoes: Mapping[str, int], pedidos: set[str]) -> int:
    """0 if the description opens with the words asked for, 1 if they come soon, 2 if they are buried."""
    ultima = max(map(posicoes.__getitem__, pedidos), default=0)
    if ultima >= len(pedidos) + 2 * _TITULO:
        return _LONGE
    for termo in pedidos:
        if termo[0].isdigit() and _de_outra_coisa(termo, termos, pedidos):
            return _LONGE
    if ultima < len(pedidos):
        return 0
    if ultima >= len(pedidos) + _TITULO:
        return 1
    ultima_palavra = max([posicoes[termo] for termo in pedidos if termo.isalpha()], default=0)
    return int(any(termo.isalpha() and termo not in pedidos for termo in termos[:ultima_palavra]))


def _de_outra_coisa(medida: str, termos: list[str], pedidos: set[str]) -> bool:
    """Whether the measure, though present, seems not to be the product's own."""
    tipo = familia(medida)
    if tipo in ("", "m"):
        return False
    # In "seringa 20 ml, graduada a cada 1 ml", the first volume is the syringe's.
    if termos[indexOf(map(familia, termos), tipo)] not in pedidos:
        return True
    # Whoever asks for 500 mg, and names no liquid, means the tablet before the drops.
    if tipo != "kg" or not any(map(_so_em_liquido, termos[:_TITULO])):
        return False
    return pedidos.isdisjoint(LIQUIDAS) and {"forma", "l"}.isdisjoint(map(familia, pedidos))


@lru_cache(maxsize=50_000)
def _so_em_liquido(termo: str) -> bool:
    return termo.endswith("g/ml") or (termo in LIQUIDAS and termo != "solucao")
