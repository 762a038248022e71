"""Error pages, in Portuguese."""

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from govprecos.web.limits import exceeded_limit
from govprecos.web.middleware import is_htmx, refusal_response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if limit := exceeded_limit(exception):
        return _plain_error(request, limit, 413)
    return _plain_error(request, "O pedido é inválido. Volte e tente de novo.", 400)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal_response(request, "Seu perfil não permite esta ação.", 403)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal_response(request, "Não encontramos o que você procura. Confira o endereço.", 404)


def dead_link(request: HttpRequest, message: str) -> HttpResponse:
    """For someone without an account, whom the usual buttons would only lead to the login page."""
    return refusal_response(request, message, 404, "errors/dead_link.html")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "Esta página ficou aberta por muito tempo. Copie o que digitou, recarregue-a e envie de novo."
    return refusal_response(request, message, 403)


def server_error(request: HttpRequest) -> HttpResponse:
    return _plain_error(request, "Ocorreu um erro no servidor e nada foi gravado. Tente de novo.", 500)


def _plain_error(request: HttpRequest, message: str, status: int) -> HttpResponse:
    if is_htmx(request):
        return refusal_response(request, message, status)
    # Rendered without the request: the session or the database may be what failed.
    return HttpResponse(render_to_string("errors/refusal.html", {"mensagem": message}), status=status)
