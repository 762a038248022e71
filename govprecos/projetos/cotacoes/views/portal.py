"""The supplier's pages. The link is their only credential, and it reaches one request."""

from collections.abc import Callable
from functools import wraps

from django.db.models.functions import Now
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from govprecos.documentos.anexos import file_response
from govprecos.projetos.cotacoes import respostas
from govprecos.projetos.cotacoes.envio import FINALIDADE
from govprecos.projetos.cotacoes.forms import PropostaForm, RecusaForm
from govprecos.projetos.cotacoes.models import Convite, PedidoCotacao
from govprecos.web.dialogs import bind, form_view, go_to
from govprecos.web.errors import dead_link
from tenants.access import public
from tenants.errors import Refusal
from tenants.links import following_link


def _pelo_link(
    view: Callable[[HttpRequest, Convite, str], HttpResponseBase],
) -> Callable[..., HttpResponseBase]:
    @public
    @wraps(view)
    def abrir(request: HttpRequest, token_de_cotacao: str) -> HttpResponseBase:
        convites = Convite.objects.select_related("pedido__usuario", "tenant")
        with following_link(FINALIDADE, token_de_cotacao, convites, "Fornecedor") as convite:
            if convite is not None:
                return view(request, convite, token_de_cotacao)
        return dead_link(request, "Este link venceu ou está incompleto. Peça outro ao órgão.")

    return abrir


@_pelo_link
def responder(request: HttpRequest, convite: Convite, token: str) -> HttpResponse:
    pedido, aqui = convite.pedido, reverse("cotacoes:responder", args=[token])
    context = {"convite": convite, "pedido": pedido, "token": token, "proposta": convite.proposta}
    respondido = convite.situacao != "sem_resposta" and "corrigir" not in request.GET
    if request.method != "POST" and (respondido or not pedido.no_prazo):
        return render(request, "cotacoes/recibo.html", context)
    if convite.visto_em is None:
        Convite.objects.filter(pk=convite.pk, pedido__status=PedidoCotacao.Status.ABERTO).update(
            visto_em=Now()
        )
    form = bind(PropostaForm, request, convite=convite)
    if form.is_valid():
        try:
            respostas.receber_proposta(form.instance, form.precos(), form.cleaned_data["arquivo"])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            return go_to(request, aqui)
    status = 422 if form.is_bound else 200
    return render(request, "cotacoes/responder.html", {**context, "form": form}, status=status)


@_pelo_link
def recusar(request: HttpRequest, convite: Convite, token: str) -> HttpResponse:
    form, back = bind(RecusaForm, request), reverse("cotacoes:responder", args=[token])

    def save() -> str:
        respostas.receber_recusa(convite, form.cleaned_data["motivo"])
        return back

    return form_view(request, form, save, title="Não vou enviar proposta", submit="Avisar o órgão", back=back)


@_pelo_link
def comprovante(request: HttpRequest, convite: Convite, token: str) -> HttpResponseBase:
    if convite.proposta is None:
        raise Http404
    return file_response(convite.proposta.comprovante, "application/pdf")
