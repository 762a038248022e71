"""The tabs of a project: its items, the ABC curve, and its data and history."""

from itertools import groupby
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Count, Min, Prefetch, Q, Window
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.dateparse import parse_datetime

from govprecos.projetos import consultas, graficos
from govprecos.projetos.calculo import curva_abc
from govprecos.projetos.forms.item import NovoItemForm
from govprecos.projetos.itens import adicionar_itens
from govprecos.projetos.marcas import marcas_do_item
from govprecos.projetos.models import Nivel, Projeto
from govprecos.projetos.validade import contar_vencidas
from govprecos.web.paging import MAX_PAGE_SIZE, paginate
from tenants.access import Request, allow
from tenants.errors import Refusal
from tenants.models import READERS, WRITERS
from tenants.states import timeline

ULTIMAS_VALIDACOES = 20


@allow(READERS, write=WRITERS)
def itens(request: Request, projeto_id: UUID) -> HttpResponse:
    projeto = get_object_or_404(Projeto, pk=projeto_id)
    form = NovoItemForm(request.POST if request.method == "POST" else None, auto_id="novo_%s")
    if form.is_valid():
        (item,) = adicionar_itens(request.user, projeto, [form.dados()])
        messages.success(request, f"Item {item.ordem} adicionado.")
        if not request.htmx:
            return redirect(projeto)
        form = NovoItemForm(initial={"lote": item.lote}, auto_id="novo_%s")
        form.fields["nome"].widget.attrs["autofocus"] = True
    template = "projetos/itens_conteudo.html" if request.htmx else "projetos/itens.html"
    context = {"form": form, **_tabela(request, projeto)}
    return render(request, template, context, status=422 if form.is_bound else 200)


def _tabela(request: Request, projeto: Projeto) -> dict[str, Any]:
    busca, pendentes = request.GET.get("q", "").strip(), "pendentes" in request.GET
    candidatos = projeto.pendentes() if pendentes else projeto.itens.all()
    escolhidos = consultas.contendo(candidatos, busca, "nome", "descricao", "lote", "codigo")
    por_lote = escolhidos.annotate(inicio=Window(Min("ordem"), partition_by="lote")).order_by(
        "inicio", "ordem"
    )
    page = paginate(request, por_lote.prefetch_related(Prefetch("fontes", consultas.fontes())), MAX_PAGE_SIZE)
    lotes = {lote.nome: lote for lote in consultas.lotes(projeto)}
    grupos = [
        (lotes.get(nome), [(item, marcas_do_item(item)) for item in do_lote])
        for nome, do_lote in groupby(page, key=lambda item: item.lote)
    ]
    return {
        "projeto": projeto,
        "editavel": projeto.aberto and request.user.can_write,
        "metricas": projeto.metricas(),
        "page": page,
        "grupos": grupos,
        "busca": busca,
        "pendentes": pendentes,
        "proximo": projeto.pendentes().first(),
        "vencidos": projeto.aberto and contar_vencidas(projeto),
        "retirados": projeto.aberto and consultas.retiradas().filter(projeto_item__projeto=projeto).count(),
    }


@allow(READERS)
def curva(request: Request, projeto_id: UUID) -> HttpResponse:
    projeto = get_object_or_404(Projeto, pk=projeto_id)
    todos = list(projeto.itens.only("projeto", "ordem", "nome", "valor_total"))
    posicoes = curva_abc((item, item.valor_total) for item in todos)
    context = {
        "projeto": projeto,
        "page": paginate(request, posicoes, MAX_PAGE_SIZE),
        "classes": graficos.classes_abc(posicoes),
        "linha": graficos.linha_abc(posicoes),
        "sem_valor": len(todos) - len(posicoes),
    }
    return render(request, "projetos/curva.html", context)


@allow(READERS)
def dados(request: Request, projeto_id: UUID) -> HttpResponse:
    projeto = get_object_or_404(Projeto, pk=projeto_id)
    validacoes = projeto.validacoes.values("criado_em", "usuario__nome").annotate(
        erros=Count("pk", filter=Q(nivel=Nivel.ERRO)), avisos=Count("pk", filter=Q(nivel=Nivel.AVISO))
    )
    context = {
        "projeto": projeto,
        "editavel": projeto.aberto and request.user.can_write,
        "steps": timeline(projeto),
        "validacoes": validacoes.order_by("-criado_em")[:ULTIMAS_VALIDACOES],
    }
    return render(request, "projetos/dados.html", context)


@allow(READERS)
def validacoes(request: Request, projeto_id: UUID) -> HttpResponse:
    """The whole log, or with `?em=` the run of that moment."""
    projeto = get_object_or_404(Projeto, pk=projeto_id)
    linhas = projeto.validacoes.select_related("usuario").order_by("-criado_em", "nivel", "tipo", "mensagem")
    try:
        if momento := parse_datetime(request.GET.get("em", "")):
            linhas = linhas.filter(criado_em=momento)
    except ValueError:
        raise Refusal("O endereço traz uma data inválida.") from None
    context = {"projeto": projeto, "page": paginate(request, linhas, MAX_PAGE_SIZE)}
    return render(request, "projetos/validacoes.html", context)
