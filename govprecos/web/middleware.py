"""Response headers for every page, and what HTMX requests need on top."""

import json
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse

from tenants.errors import Forbidden
from tenants.operations import as_refusal

Handler = Callable[[HttpRequest], HttpResponseBase]

CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def is_htmx(request: HttpRequest) -> bool:
    return request.headers.get("HX-Request") == "true"


def refusal_response(
    request: HttpRequest, message: str, status: int, template: str = "errors/refusal.html"
) -> HttpResponse:
    """A page with the message; under HTMX a notice, which leaves the page and what was typed alone."""
    if is_htmx(request):
        notice = {"notices": {"list": [{"level": "error", "text": message}]}}
        return HttpResponse(status=status, headers={"HX-Reswap": "none", "HX-Trigger": json.dumps(notice)})
    return render(request, template, {"mensagem": message}, status=status)


def security_headers(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        # One address may answer with a page or a fragment, and town-hall computers are shared.
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware


def htmx_feedback(get_response: Handler) -> Handler:
    """Delivers Django's messages with an HTMX swap, and keeps the login page out of one."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if not is_htmx(request):
            return response
        if response.get("Location", "").startswith(reverse("entrar")):
            return HttpResponse(status=401)
        if not any(header in response for header in ("Location", "HX-Redirect", "HX-Refresh")):
            notices = [{"level": m.level_tag, "text": str(m)} for m in messages.get_messages(request)]
            if notices:
                response["HX-Trigger"] = json.dumps({**_events(response), "notices": {"list": notices}})
        return response

    return middleware


def _events(response: HttpResponseBase) -> dict[str, Any]:
    header = response.get("HX-Trigger", "")
    if header.startswith("{"):
        return dict(json.loads(header))
    return {name.strip(): {} for name in header.split(",") if name}


class RefusalMiddleware:
    """Shows a `Refusal` that no view caught. It precedes AccessMiddleware, which rolls the request back."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *args: object) -> HttpResponse | None:
        # PostgreSQL cannot hold a NUL, and no address of ours has one.
        if "%00" in request.get_full_path():
            return refusal_response(request, "O endereço contém um caractere inválido.", 400)
        return None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        refusal = as_refusal(exception)
        if refusal is None:
            return None
        return refusal_response(request, str(refusal), 403 if isinstance(refusal, Forbidden) else 422)
