"""The Django admin, as a super-admin uses it."""

import pytest

from tenants.context import platform_access
from tenants.models import Tenant
from tests.support.cast import client_for

pytestmark = pytest.mark.ignore_template_errors

ORGAOS, USUARIOS = "/admin/tenants/tenant/", "/admin/tenants/usuario/"
CNPJ = "12.ABC.345/01DE-35"


@pytest.fixture
def client(cast):
    return client_for(cast.super_admin)


def add_orgao(client):
    fields = {"cnpj": CNPJ, "nome": "Câmara Nova", "tipo": "camara", "ativo": "on", "_save": ""}
    return client.post(f"{ORGAOS}add/", fields, follow=True)


def test_a_cnpj_is_typed_shown_and_searched_with_its_punctuation(client):
    add_orgao(client)
    found = client.get(ORGAOS, {"q": CNPJ}).context["cl"].result_list
    assert [orgao.cnpj for orgao in found] == ["12ABC34501DE35"]
    assert CNPJ in client.get(ORGAOS).text
    assert "já existe" in add_orgao(client).text


def test_a_new_orgao_leads_to_its_first_admin_and_their_password_link(client):
    page = add_orgao(client)
    initial = page.context["adminform"].form.initial
    assert initial["perfil"] == "admin"
    person = {**initial, "nome": "Primeira", "email": "Primeira@example.org", "ativo": "on"}
    assert "Envie a primeira@example.org" in client.post(f"{USUARIOS}add/", person, follow=True).text
    assert client.get(USUARIOS, {"q": "Câmara Nova"}).context["cl"].result_count == 1


def test_the_demonstration_can_be_deactivated_despite_its_cnpj(client):
    with platform_access():
        demo = Tenant.objects.create(cnpj="0" * 14, nome="Demonstração", demonstracao=True)
    client.post(f"{ORGAOS}{demo.pk}/change/", {"nome": demo.nome, "tipo": demo.tipo})
    with platform_access():
        assert not Tenant.objects.get(pk=demo.pk).ativo


def test_super_admins_cannot_lock_themselves_out(cast, client):
    me = cast.super_admin
    saved = client.post(f"{USUARIOS}{me.pk}/change/", {"nome": "X", "email": me.email, "perfil": me.perfil})
    assert saved.url == USUARIOS
    assert client.get(USUARIOS).status_code == 200


def test_the_permanent_plan_offers_no_removal(client):
    assert "/delete/" not in client.get("/admin/tenants/plano/free_5Ftrial/change/").text
