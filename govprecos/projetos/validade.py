"""For how long a price may be used (IN 65, art. 5). Months run date to date."""

from collections.abc import Iterable
from datetime import date, timedelta

from django.db.models import Count
from django.utils import timezone

from govprecos.projetos.models import Inciso, ItemFonte, Projeto
from tenants.formatting import BRASILIA

# These windows close at the edital; those of incisos I and II close at the research.
ATE_O_EDITAL = (Inciso.SITIO, Inciso.FORNECEDOR, Inciso.NOTA_FISCAL)


def somar_meses(dia: date, meses: int) -> date:
    """Where the last month has no such day, the term ends on the next one (Código Civil, art. 132, § 3º)."""
    ano, mes = divmod(dia.year * 12 + dia.month - 1 + meses, 12)
    fim = date(ano, mes + 1, 1) + timedelta(days=dia.day - 1)
    return fim if fim.day == dia.day else fim.replace(day=1)


def data_da_pesquisa(projeto: Projeto) -> date:
    """Today, until the project closes."""
    return timezone.localdate(projeto.data_finalizacao or projeto.data_cancelamento, BRASILIA)


def valida_ate(projeto: Projeto, fonte: ItemFonte) -> date:
    return somar_meses(fonte.data, projeto.meses_de_validade(fonte.inciso))


def vencida(projeto: Projeto, fonte: ItemFonte) -> bool:
    referencia = data_da_pesquisa(projeto)
    if fonte.inciso in ATE_O_EDITAL and projeto.data_edital:
        referencia = max(referencia, projeto.data_edital)
    return valida_ate(projeto, fonte) < referencia


def contar_vencidas(projeto: Projeto) -> int:
    """Among the sources that count."""
    contam = ItemFonte.objects.filter(projeto_item__projeto=projeto, ignorado_calculo=False)
    por_data = contam.values_list("inciso", "data_licitacao").annotate(Count("pk")).order_by()
    return sum(
        n for inciso, data, n in por_data if vencida(projeto, ItemFonte(inciso=inciso, data_licitacao=data))
    )


def limite_do_edital(projeto: Projeto, fontes: Iterable[ItemFonte]) -> date | None:
    """The last day for an edital on these sources; None where none of their windows closes at the edital."""
    prazos = (valida_ate(projeto, f) for f in fontes if f.inciso in ATE_O_EDITAL and not f.ignorado_calculo)
    return min(prazos, default=None)
