"""The figures of the quotation page: a search's prices in one unit, and their quartiles."""

import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple
from uuid import UUID

from govprecos.licitacoes.busca.achados import carregar_unidades
from govprecos.licitacoes.busca.filtros import DEMO, ESTIMADO
from govprecos.licitacoes.busca.pesquisa import Resultado, inicio_dos_recentes
from govprecos.licitacoes.busca.recuperacao import Avaliada
from govprecos.licitacoes.unidades import Unidade, comparar, ler_unidade, rotulo
from govprecos.licitacoes.unidades.vocabulario import CONTAGEM
from govprecos.replica import prefers_replica

COMO_INFORMADO = "informado"
MESES = 24
_MEDIDAS_COMUNS = ("unidade", "kg", "L", "m", "m²")
_MAIS_EMBALAGENS = 4


class Quartis(NamedTuple):
    primeiro: Decimal
    mediana: Decimal
    terceiro: Decimal


def quartis(valores: Sequence[Decimal]) -> Quartis:
    """Interpolated as a spreadsheet's QUARTILE does."""
    return Quartis(*statistics.quantiles([*valores] * (2 if len(valores) == 1 else 1), method="inclusive"))


class Preco(NamedTuple):
    data: date
    valor: Decimal


@dataclass(frozen=True)
class Panorama:
    unidade: str
    """What the prices are per; empty where they are taken as each source gave them."""
    opcoes: dict[str, int]
    """The units on offer, with how many prices convert to each."""
    precos: dict[UUID, Preco]
    no_tempo: list[Preco]
    comparaveis: int
    """Prices of the product itself, before any was lost for its unit."""
    sem_coluna: int
    """Converted prices whose unit was read from the description."""
    afins: int
    """Results left out as combinations, doubtful matches or estimates."""
    estimados: bool
    ficticios: bool

    @property
    def valores(self) -> list[Decimal]:
        return sorted(preco.valor for preco in self.precos.values())

    @property
    def quartis(self) -> Quartis:
        return quartis(self.valores)

    @property
    def periodo(self) -> tuple[date, date]:
        datas = [preco.data for preco in self.precos.values()]
        return min(datas), max(datas)

    @property
    def antigos(self) -> int:
        limiar = inicio_dos_recentes()
        return sum(preco.data < limiar for preco in self.precos.values())

    @property
    def sem_conversao(self) -> int:
        return self.comparaveis - len(self.precos)


@prefers_replica
def montar_panorama(resultado: Resultado, unidade_pedida: str = "") -> Panorama | None:
    """None where the results are not prices of one product."""
    if not resultado.total or resultado.so_citacoes:
        return None
    melhor = resultado.todas[0]
    amostra = _como(melhor, resultado.todas)
    anteriores = [] if resultado.completo else _como(melhor, _mes_a_mes(resultado, amostra))
    unidades = carregar_unidades({avaliada.linha.id for avaliada in [*amostra, *anteriores]})
    da_amostra = Counter(unidades[avaliada.linha.id] for avaliada in amostra)
    opcoes = {base: n for base in _bases(da_amostra) if (n := _convertiveis(da_amostra, ler_unidade(base)))}
    unidade = _escolher(unidade_pedida, opcoes, da_amostra)
    precos = _converter(amostra, unidades, unidade)
    return Panorama(
        unidade=unidade,
        opcoes=opcoes,
        precos=precos,
        no_tempo=list((precos | _converter(anteriores, unidades, unidade)).values()),
        comparaveis=len(amostra),
        sem_coluna=sum(not unidades[id_].coluna for id_ in precos) if unidade else 0,
        afins=resultado.total - len(amostra),
        estimados=ESTIMADO in melhor.linha.etiquetas,
        ficticios=any(DEMO in avaliada.linha.etiquetas for avaliada in amostra),
    )


def _como(melhor: Avaliada, avaliadas: Iterable[Avaliada]) -> list[Avaliada]:
    """Those that are the same product as the best result, and no less firm a price."""
    return [
        avaliada
        for avaliada in avaliadas
        if avaliada.parecer.duvidoso <= melhor.parecer.duvidoso
        and (ESTIMADO in avaliada.linha.etiquetas) <= (ESTIMADO in melhor.linha.etiquetas)
    ]


def _mes_a_mes(resultado: Resultado, amostra: list[Avaliada]) -> list[Avaliada]:
    ultima = max(avaliada.linha.data for avaliada in amostra)
    ultimo_mes = ultima.year * 12 + ultima.month - 1
    meses = [date(mes // 12, mes % 12 + 1, 1) for mes in range(ultimo_mes - MESES + 1, ultimo_mes + 1)]
    return resultado.recuperacao.mes_a_mes(meses, amostra[0].parecer.faltam)


def _bases(unidades: Counter[Unidade]) -> list[str]:
    """The packs in which the product is most sold, then the plain measures."""
    embalagens = Counter[str]()
    for unidade, vezes in unidades.items():
        if unidade.palavra:
            embalagens[rotulo(unidade)] += vezes
    return list(
        dict.fromkeys([*(nome for nome, _ in embalagens.most_common(_MAIS_EMBALAGENS)), *_MEDIDAS_COMUNS])
    )


def _convertiveis(unidades: Counter[Unidade], destino: Unidade) -> int:
    return sum(vezes for unidade, vezes in unidades.items() if _fator(unidade, destino))


def _converter(avaliadas: list[Avaliada], unidades: dict[UUID, Unidade], base: str) -> dict[UUID, Preco]:
    fator_de = cache(partial(_fator, destino=ler_unidade(base)))
    precos = {}
    for linha, _ in avaliadas:
        if fator := (fator_de(unidades[linha.id]) if base else 1):
            precos[linha.id] = Preco(linha.data, linha.preco / fator)
    return precos


def _fator(fonte: Unidade, destino: Unidade) -> Decimal | None:
    """Bottles of 10 ml and of 500 ml are one unit each, and still not comparable by the unit."""
    if fonte.conteudo.keys() - {CONTAGEM} and not destino.conteudo.keys() - {CONTAGEM}:
        return None
    return comparar(fonte, destino).fator


def _escolher(pedida: str, opcoes: dict[str, int], unidades: Counter[Unidade]) -> str:
    """The unit that serves the most prices, unless more than that do not say what they are per."""
    if pedida in opcoes:
        return pedida
    melhor = max(opcoes, key=opcoes.__getitem__, default="")
    desconhecidas = sum(unidade.palavra is None and not unidade.medidas for unidade in unidades.elements())
    return "" if pedida == COMO_INFORMADO or opcoes.get(melhor, 0) < desconhecidas else melhor
