"""The contractor's pages. The link is their only credential, and it reaches one notification."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from govprecos.documentos.anexos import file_response
from govprecos.documentos.models import Relatorio
from govprecos.web.dialogs import bind
from govprecos.web.errors import dead_link
from inspecoes.fotos.models import FotoDoAto
from inspecoes.fotos.views import enviar_foto
from inspecoes.notificacoes import contratada
from inspecoes.notificacoes.andamento import andamentos
from inspecoes.notificacoes.envio import FINALIDADE
from inspecoes.notificacoes.forms import CienciaForm, ReparoForm
from inspecoes.notificacoes.models import FotoDoReparo, Notificacao
from inspecoes.views.comum import formulario
from tenants.access import public
from tenants.links import following_link

View = Callable[..., HttpResponseBase]


def _pelo_link(view: View) -> View:
    @public
    @wraps(view)
    def abrir(request: HttpRequest, token_de_notificacao: str, **partes: Any) -> HttpResponseBase:
        notificacoes = Notificacao.objects.select_related("obra", "tenant")
        with following_link(FINALIDADE, token_de_notificacao, notificacoes, "Contratada") as notificacao:
            if notificacao is not None:
                inicio = reverse("notificacoes:portal", args=[token_de_notificacao])
                return view(request, notificacao, inicio, **partes)
        aviso = "Este link venceu, foi revogado ou está incompleto. Peça outro ao fiscal da obra."
        return dead_link(request, aviso)

    return abrir


def _contexto(notificacao: Notificacao, inicio: str) -> dict[str, Any]:
    return {"notificacao": notificacao, "obra": notificacao.obra, "inicio": inicio, "base": f"{inicio}fotos/"}


def _pdf(notificacao: Notificacao) -> Relatorio | None:
    return Relatorio.objects.filter(especie="notificacao", objeto_id=notificacao.pk).first()


@_pelo_link
def portal(request: HttpRequest, notificacao: Notificacao, inicio: str) -> HttpResponse:
    form, ncs = bind(CienciaForm, request), andamentos(notificacao.ncs.all())

    def salvar() -> str:
        contratada.dar_ciencia(notificacao, **form.cleaned_data)
        return inicio

    contexto = {
        **_contexto(notificacao, inicio),
        "andamentos": ncs,
        "a_corrigir": sum(nc.com_a_contratada for nc in ncs),
        "aguardam": sum(nc.aguarda for nc in ncs),
        "tem_pdf": _pdf(notificacao) is not None,
    }
    return formulario(
        request, form, salvar, "notificacoes/portal.html", contexto, sucesso="Ciência registrada."
    )


@_pelo_link
def reparo(request: HttpRequest, notificacao: Notificacao, inicio: str, ordem: int) -> HttpResponse:
    andamento = next(iter(andamentos(notificacao.ncs.filter(ordem=ordem))), None)
    if andamento is None:
        raise Http404
    ciencia, volta = notificacao.ciente, f"{inicio}#nc-{ordem}"
    if request.method != "POST" and not (ciencia and andamento.com_a_contratada):
        return redirect(volta)
    form = bind(ReparoForm, request, initial={"nome": ciencia.nome if ciencia else ""})

    def salvar() -> str:
        for recusa in contratada.informar_reparo(andamento.nc, **form.cleaned_data):
            messages.error(request, recusa)
        return volta

    contexto = {**_contexto(notificacao, inicio), "andamento": andamento}
    sucesso = "Correção informada. O fiscal fará a reinspeção."
    return formulario(request, form, salvar, "notificacoes/reparo.html", contexto, sucesso=sucesso)


@_pelo_link
def foto(
    request: HttpRequest, notificacao: Notificacao, inicio: str, foto_id: UUID, miniatura: bool = False
) -> HttpResponseBase:
    itens = (
        FotoDoAto.objects.filter(foto=foto_id)
        .order_by()
        .values_list("ato__item", flat=True)
        .union(FotoDoReparo.objects.filter(foto=foto_id).order_by().values_list("reparo__item", flat=True))
    )
    for andamento in andamentos(notificacao.ncs.filter(item__in=list(itens))):
        for mostrada in andamento.fotos:
            if mostrada.pk == foto_id:
                return enviar_foto(mostrada, miniatura)
    raise Http404


@_pelo_link
def pdf(request: HttpRequest, notificacao: Notificacao, inicio: str) -> HttpResponseBase:
    relatorio = _pdf(notificacao)
    return file_response(relatorio, "application/pdf") if relatorio else redirect(inicio)
