"""The search, as pages and commands call it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.core.paginator import Page, Paginator
from django.utils import timezone

from govprecos.licitacoes.busca.achados import carregar_precos
from govprecos.licitacoes.busca.banco import Recorte, VocabularioDoBanco
from govprecos.licitacoes.busca.consulta import Consulta, Correcao, interpretar, separar_exclusoes
from govprecos.licitacoes.busca.filtros import ESTIMADO, Filtros, Vizinhanca, da_compra
from govprecos.licitacoes.busca.palavras import dobrar, termo_da_palavra
from govprecos.licitacoes.busca.recuperacao import Avaliada, Recuperacao
from govprecos.licitacoes.busca.relevancia import Assunto
from govprecos.licitacoes.busca.sinonimos_do_orgao import sinonimos_de
from govprecos.licitacoes.models import ItemLicitacao
from govprecos.replica import prefers_replica
from tenants.errors import Refusal
from tenants.models import Tenant

MAIOR_CONSULTA = 500
MAIOR_PAGINA = 100
SEM_FILTROS = Filtros()


@dataclass(frozen=True)
class Achado:
    item: ItemLicitacao
    """With its `licitacao` loaded."""
    antigo: bool
    """More than 12 months old."""
    vizinhanca: str
    """"Seu município", "Seu estado", "Sua região", or empty."""
    faltam: tuple[str, ...]
    """What the query asked for and this description does not say."""
    misturado: bool
    """A combination, a kit, or another product with a like name."""


@dataclass(frozen=True)
class Resultado:
    texto: str
    achados: list[Achado]
    """This page's."""
    pagina: Page[Avaliada]
    correcoes: tuple[Correcao, ...]
    descartados: tuple[str, ...]
    """What no price had, and the search went on without."""
    excluidos: tuple[str, ...]
    so_citacoes: bool
    """No description is about the product; these only mention it."""
    filtrado: bool
    completo: bool
    """False when the bank holds more matches than a search reads."""
    recuperacao: Recuperacao

    @property
    def total(self) -> int:
        return self.pagina.paginator.count

    @cached_property
    def todas(self) -> list[Avaliada]:
        """The matches of every page, in order."""
        return list(self.pagina.paginator.object_list)


@prefers_replica
def buscar(
    texto: str,
    filtros: Filtros = SEM_FILTROS,
    *,
    orgao: Tenant | None = None,
    pagina: int | str | None = 1,
    por_pagina: int = 20,
) -> Resultado:
    """The órgão brings its synonyms, its place and, if it is a demonstration, the invented prices."""
    if len(texto) > MAIOR_CONSULTA:
        raise Refusal(f"A busca aceita até {MAIOR_CONSULTA} caracteres; esta tem {len(texto)}.")
    if not 1 <= por_pagina <= MAIOR_PAGINA:
        raise Refusal(f"Uma página traz de 1 a {MAIOR_PAGINA} resultados.")
    pedido, excluir = separar_exclusoes(texto)
    vocabulario = VocabularioDoBanco()
    consulta = interpretar(pedido, [*excluir, *filtros.excluir], vocabulario, sinonimos_de(orgao))
    vizinhanca = Vizinhanca(orgao.uf, orgao.municipio) if orgao else Vizinhanca("", "")
    recorte = Recorte(filtros, consulta.excluidos, demo=bool(orgao and orgao.demonstracao))
    recuperacao = Recuperacao(consulta, recorte, vocabulario, vizinhanca.uf)
    avaliadas = _ordenar(recuperacao.para_a_busca(), consulta, vizinhanca) if consulta.conceitos else []
    esta = Paginator(avaliadas, por_pagina).get_page(pagina)
    achados = _carregar(esta.object_list, consulta, vizinhanca)
    return Resultado(
        texto=texto,
        achados=achados,
        pagina=esta,
        correcoes=tuple(_com_acentos(correcao, achados) for correcao in consulta.correcoes),
        descartados=_descartados(avaliadas, consulta),
        excluidos=tuple(conceito.escrito for conceito in consulta.excluidos),
        so_citacoes=bool(avaliadas) and avaliadas[0].parecer.assunto != Assunto.O_PRODUTO,
        filtrado=filtros != SEM_FILTROS,
        completo=recuperacao.completa,
        recuperacao=recuperacao,
    )


def inicio_dos_recentes() -> date:
    """The day 12 months ago; an earlier price is old."""
    hoje = timezone.localdate()
    return hoje.replace(year=hoje.year - 1, day=1) + timedelta(days=hoje.day - 1)


def _ordenar(avaliadas: list[Avaliada], consulta: Consulta, vizinhanca: Vizinhanca) -> list[Avaliada]:
    """By relevance; among equals: paid before estimated, the last 12 months, the nearest, the newest."""
    limiar, abertura = inicio_dos_recentes(), f" {consulta.abertura} "
    vistas: set[object] = set()

    def ordem(avaliada: Avaliada) -> tuple[object, ...]:
        linha, parecer = avaliada
        # A purchase often repeats an item for its reserved quota, and that is no second source.
        oferta = (da_compra(linha.etiquetas), linha.data, linha.preco)
        repetida = oferta in vistas
        vistas.add(oferta)
        return (
            parecer,
            ESTIMADO in linha.etiquetas,
            linha.data < limiar,
            repetida,
            not linha.termos.startswith(abertura),
            vizinhanca.distancia(linha.etiquetas),
            limiar - linha.data,
        )

    return sorted(sorted(avaliadas, key=lambda a: (a.parecer, a.linha.id.int)), key=ordem)


def _carregar(avaliadas: Iterable[Avaliada], consulta: Consulta, vizinhanca: Vizinhanca) -> list[Achado]:
    por_id = {avaliada.linha.id: avaliada for avaliada in avaliadas}
    itens = carregar_precos(por_id)
    limiar = inicio_dos_recentes()
    return [
        Achado(
            item=itens[id_],
            antigo=avaliada.linha.data < limiar,
            vizinhanca=Vizinhanca.ROTULOS[vizinhanca.distancia(avaliada.linha.etiquetas)],
            faltam=_escritos(avaliada.parecer.faltam + avaliada.parecer.calados, consulta),
            misturado=avaliada.parecer.misturado,
        )
        for id_, avaliada in por_id.items()
        if id_ in itens
    ]


def _descartados(avaliadas: Sequence[Avaliada], consulta: Consulta) -> tuple[str, ...]:
    """What the best result lacks, and what all are silent about."""
    if not avaliadas:
        return ()
    melhor = avaliadas[0].parecer
    calados = (i for i in melhor.calados if all(i in a.parecer.calados + a.parecer.faltam for a in avaliadas))
    return _escritos([*melhor.faltam, *calados], consulta)


def _escritos(indices: Iterable[int], consulta: Consulta) -> tuple[str, ...]:
    return tuple(consulta.conceitos[indice].escrito for indice in sorted(indices))


def _com_acentos(correcao: Correcao, achados: Sequence[Achado]) -> Correcao:
    """The vocabulary has no accents; the descriptions found do."""
    escritas = {
        palavra.lower() for a in achados for palavra in re.findall(r"[^\W\d_]+", a.item.descricao[:200])
    }
    iguais = [escrita for escrita in escritas if termo_da_palavra(dobrar(escrita)) == correcao.corrigido]
    melhor = min(iguais, key=lambda escrita: (len(escrita), escrita.isascii(), escrita), default=None)
    return correcao._replace(corrigido=melhor or correcao.corrigido)
