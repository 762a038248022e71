"""The badges that say, wherever a price shows, what to beware of."""

from collections.abc import Iterator
from dataclasses import dataclass

from govprecos.projetos.consultas import SerieDoItem
from govprecos.projetos.models import ItemFonte, ProjetoItem, SituacaoUnidade
from govprecos.projetos.validade import ATE_O_EDITAL, vencida
from tenants.formatting import count


@dataclass(frozen=True)
class Marca:
    texto: str
    tom: str = "warn"


def marcas_da_fonte(serie: SerieDoItem, fonte: ItemFonte) -> list[Marca]:
    return list(_marcas(serie, fonte))


def marcas_do_item(item: ProjetoItem) -> list[Marca]:
    """Each badge of the sources that count, once."""
    serie = SerieDoItem(item)
    return list(dict.fromkeys(marca for fonte in serie.contam for marca in _marcas(serie, fonte)))


def _marcas(serie: SerieDoItem, fonte: ItemFonte) -> Iterator[Marca]:
    projeto = serie.item.projeto
    if fonte.demonstracao:
        yield Marca("Preço fictício", "danger")
    if fonte.estimado:
        yield Marca("Estimado, não homologado")
    if fonte.retirada:
        yield Marca("Retirado do banco", "danger")
    if vencida(projeto, fonte):
        if fonte.inciso in ATE_O_EDITAL:
            yield Marca("Vencido para o edital", "danger")
        else:
            yield Marca(f"Mais de {count(projeto.meses_de_validade(fonte.inciso), 'mês', 'meses')}")
    if fonte in serie.discrepantes:
        yield Marca("Discrepante")
    if fonte.ignorado_calculo:
        return
    if fonte.falta_comprovante:
        yield Marca("Sem comprovante", "danger")
    if fonte.unidade_em_duvida:
        incompativel = fonte.situacao_unidade == SituacaoUnidade.INCOMPATIVEL
        yield Marca(fonte.get_situacao_unidade_display(), "danger" if incompativel else "warn")
