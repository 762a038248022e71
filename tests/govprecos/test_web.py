import json
from decimal import Decimal

import pytest
from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.template import Context, Engine
from django.test.html import parse_html
from django.urls import path

from govprecos import urls
from govprecos.tarefas.jobs import background_job
from govprecos.web.forms import LongSelect, NumberField
from tenants.access import logged_in
from tenants.context import acting_as
from tenants.errors import Refusal
from tenants.models import Tenant
from tests.support.cast import client_for
from tests.support.jobs import run_jobs


@logged_in
def rename_then_refuse(request):
    Tenant.objects.update(nome="Outro")
    raise Refusal("Não <b>pode</b>.")


@logged_in
def saved(request):
    messages.success(request, "Gravação feita.")
    return HttpResponse("", headers={"HX-Trigger": "close-dialog"})


urlpatterns = [
    *urls.urlpatterns,
    path("recusa/", rename_then_refuse),
    path("salvo/", saved),
    path("sem-regra/", lambda request: HttpResponse("aberto")),
]
pytestmark = pytest.mark.urls(__name__)


@background_job("teste.contar")
def contar(job, falhar):
    job.progress(1, 2, "Contando")
    if falhar:
        raise Refusal("Faltou um número.")
    return "/resultado/"


def test_a_view_without_an_access_rule_is_refused(cast):
    assert client_for(cast.admin).get("/sem-regra/").status_code == 403


def test_an_uncaught_refusal_is_shown_as_text_and_undoes_the_request(cast):
    response = client_for(cast.admin).post("/recusa/")
    assert (response.status_code, "Não &lt;b&gt;pode" in response.text) == (422, True)
    with acting_as(cast.admin):
        assert Tenant.objects.get().nome == cast.tenant.nome


def test_under_htmx_a_refusal_leaves_the_page_alone(cast):
    response = client_for(cast.admin, htmx=True).post("/recusa/")
    assert response["HX-Reswap"] == "none"
    assert json.loads(response["HX-Trigger"])["notices"]["list"][0]["text"] == "Não <b>pode</b>."


def test_messages_travel_with_a_swap_beside_the_views_own_events(cast):
    events = json.loads(client_for(cast.admin, htmx=True).post("/salvo/")["HX-Trigger"])
    assert events == {
        "close-dialog": {},
        "notices": {"list": [{"level": "success", "text": "Gravação feita."}]},
    }


def test_an_expired_login_is_never_swapped_into_a_page(db):
    assert client_for(None, htmx=True).post("/salvo/").status_code == 401


def test_a_nul_in_the_address_is_a_bad_request(cast):
    assert client_for(cast.admin).get("/?q=%00").status_code == 400


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("R$ 1.234,56", "1234.56"),
        ("1234.56", "1234.56"),
        ("1.000", "1000"),
        ("0.125", "0.125"),
        ("2,5%", "2.5"),
    ],
)
def test_numbers_are_read_as_brazilians_type_them(typed, value):
    assert NumberField().clean(typed) == Decimal(value)


@pytest.mark.parametrize("typed", ["1,234.56", "1.23.4", "NaN", "1e3", "R$", "0,12345"])
def test_a_doubtful_number_is_refused(typed):
    with pytest.raises(forms.ValidationError):
        NumberField().clean(typed)


@pytest.mark.parametrize("who", ["operador", "super_admin"])
def test_a_job_shows_progress_and_then_leads_to_its_result(cast, who):
    user = getattr(cast, who)
    url = contar.start(user, "Contagem", falhar=False).get_absolute_url()
    client, own_page = client_for(user, htmx=True), {"HX-Current-URL": f"http://testserver{url}"}
    assert "Na fila" in client.get(url, headers=own_page).text
    assert run_jobs() == 1
    assert client.get(url, headers=own_page)["HX-Redirect"] == "/resultado/"


def test_a_refused_job_says_why(cast):
    url = contar.start(cast.operador, "Contagem", falhar=True).get_absolute_url()
    run_jobs()
    assert "Faltou um número." in client_for(cast.operador).get(url).text


@pytest.mark.parametrize("value", [None, "", "SP", 6, "6", '"<b>', "unknown"])
def test_a_long_select_is_djangos_own(value):
    choices = {"": "Todos", "A & B": {"SP": "São Paulo", '"<b>': "<i>"}, 6: "Pregão"}
    ours, djangos = (
        widget(choices=choices).render("uf", value, {"id": "id_uf", "required": True})
        for widget in (LongSelect, forms.Select)
    )
    assert parse_html(ours) == parse_html(djangos)


@pytest.mark.parametrize(
    "text", ["", "<b>", "cinco", "seis 6", "ac\u0327a\u0303o!", "ac\u0327o\u0303es!", 1234567]
)
def test_a_text_is_truncated_as_django_does_it(text):
    source, context = "{{ text|truncatechars:5 }}", Context({"text": text})
    ours, djangos = (
        engine.from_string(source).render(context) for engine in (Engine.get_default(), Engine())
    )
    assert ours == djangos
