import re
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from govprecos.projetos.cotacoes import pedidos, tasks
from govprecos.projetos.cotacoes.aproveitamento import escolher_precos
from govprecos.projetos.cotacoes.fornecedores import sugerir
from govprecos.projetos.cotacoes.models import Convite, PedidoCotacao, Proposta
from govprecos.projetos.cotacoes.relatorio import consultas
from govprecos.projetos.cotacoes.revisao import findings
from govprecos.projetos.itens import remover_itens
from tenants.errors import Refusal
from tenants.formatting import cnpj
from tenants.models import Auditoria, LinkAcesso
from tenants.operations import database_refusals
from tenants.states import transition
from tests.support.cast import client_for
from tests.support.cotacoes import answer, answer_form, link_of, make_fornecedores, make_pedido
from tests.support.jobs import run_jobs
from tests.support.pdf import pdf_text
from tests.support.projetos import make_preco, make_projeto
from tests.support.sql import sql

YESTERDAY = timezone.localdate() - timedelta(days=1)


@pytest.fixture
def projeto(inside):
    return make_projeto(inside.operador, ["7.77", "8.88", "9.99"], ["1", "2", "3"])


@pytest.fixture
def pedido(inside, projeto):
    return make_pedido(inside.operador, projeto)


@pytest.fixture
def convite(pedido):
    return pedido.convites.first()


@pytest.fixture
def with_email(settings):
    settings.EMAIL_ENABLED = True


def use_all(ator, proposta):
    escolher_precos(ator, proposta, [preco.pk for preco in proposta.precos.all()])


def supplier_prices(projeto):
    return [
        list(i.fontes.filter(inciso="IV").values_list("valor_unitario", flat=True))
        for i in projeto.itens.all()
    ]


def test_a_supplier_sees_the_items_and_nothing_else(inside, pedido, client):
    first, second, _ = pedido.convites.all()
    answer(inside.operador, first, "123,45")
    page = client.get(link_of(inside.operador, second)).text
    assert "Caneta 2" in page
    assert not [secret for secret in ("8,88", "123,45", first.nome, pedido.justificativa) if secret in page]


def test_an_answer_counts_only_once_staff_choose_it(inside, projeto, convite):
    proposta = answer(inside.operador, convite, "R$ 1.234,5678", "2,50")
    assert supplier_prices(projeto) == [[], []]
    first = proposta.precos.get(item__ordem=1)
    client_for(inside.operador).post(proposta.get_absolute_url(), {"preco": [first.pk, "qualquer"]})
    assert supplier_prices(projeto) == [[Decimal("1234.5678")], []]
    assert projeto.itens.first().mediana_calculada == Decimal("9.435")


def test_the_audit_trail_credits_an_answer_to_the_supplier(inside, convite):
    proposta = answer(inside.operador, convite, "10", "20")
    assert Auditoria.objects.get(registro_id=proposta.pk).ator_nome == "Fornecedor, pelo link"


def test_the_receipt_is_a_pdf_with_the_totals_and_the_text_as_typed(inside, convite, client):
    proposta = answer(inside.operador, convite, "0,1299", "2,50", marca_1="<script>=1+1</script>")
    link = link_of(inside.operador, convite)
    assert proposta.protocolo in client.get(link).text
    text = pdf_text(client.get(f"{link}comprovante/").getvalue())
    assert all(
        part in text for part in (proposta.protocolo, "R$ 0,1299", "R$ 26,30", "<script>=1+1</script>")
    )
    assert "<script>=1" not in client_for(inside.auditor).get(proposta.get_absolute_url()).text


def test_a_corrected_answer_replaces_the_first_and_both_are_kept(inside, projeto, convite):
    first = answer(inside.operador, convite, "10", "20")
    use_all(inside.operador, first)
    second = answer(inside.operador, convite, "11")
    with pytest.raises(Refusal, match="mais nova"):
        use_all(inside.operador, first)
    use_all(inside.operador, second)
    assert supplier_prices(projeto) == [[11], []]
    assert len(consultas(projeto)[0].anexos) == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"valor_1": "0"}, "maior que zero"),
        ({"valor_1": "dez"}, "Informe um número"),
        ({"valor_1": ""}, "ao menos um item"),
        ({"documento": "123"}, "CNPJ ou CPF inválido"),
        ({"arquivo": SimpleUploadedFile("proposta.pdf", b"MZ nada de PDF")}, "proposta.pdf"),
    ],
)
def test_a_bad_answer_is_refused_and_keeps_what_was_typed(inside, convite, client, change, message):
    data = answer_form(convite, "5", marca_2="Marca digitada", **change)
    page = client.post(link_of(inside.operador, convite), data).text
    assert (message in page, "Marca digitada" in page, Proposta.objects.count()) == (True, True, 0)


def test_a_late_answer_is_refused_until_the_deadline_is_extended(inside, pedido, convite, client):
    link = link_of(inside.operador, convite)
    PedidoCotacao.objects.update(prazo=YESTERDAY)
    assert "O prazo terminou" in client.get(link).text
    assert client.post(link, answer_form(convite, "5")).status_code == 422
    LinkAcesso.objects.update(expira_em=timezone.now() - timedelta(hours=1))
    assert client.get(link).status_code == 404
    pedidos.prorrogar(inside.operador, pedido, None, timezone.localdate())
    assert client.post(link, answer_form(convite, "5")).status_code == 302


def test_the_report_tells_who_answered_declined_or_kept_silent_and_omits_the_unasked(inside, projeto, client):
    answered, declined, silent, _ = make_pedido(inside.operador, projeto, *"ABCD").convites.all()
    use_all(inside.operador, answer(inside.operador, answered, "5"))
    client.post(f"{link_of(inside.operador, declined)}recusar/", {"motivo": "Sem estoque"})
    link_of(inside.operador, silent)
    rows = consultas(projeto)
    assert [(row.fornecedor[-1], row.situacao) for row in rows] == [
        ("A", "respondeu"),
        ("B", "recusou"),
        ("C", "sem_resposta"),
    ]
    assert (rows[0].observacao.endswith("1 preço proposto, 1 na série."), rows[1].observacao) == (
        True,
        "Sem estoque",
    )


def test_a_persons_cpf_is_masked_in_the_data_that_the_dossier_carries(inside, projeto, convite):
    link_of(inside.operador, convite)
    sql("UPDATE convites_cotacao SET documento = '52998224725'")
    (row,) = consultas(projeto)
    assert row.documento == cnpj(row.documento) == "***.982.247-**"


def test_staff_register_an_answer_that_came_on_paper_with_its_original(inside, projeto, convite):
    url, client = reverse("cotacoes:registrar_proposta", args=[convite.pk]), client_for(inside.operador)
    data = answer_form(convite, "5", emitida_em=YESTERDAY)
    assert client.post(url, data).status_code == 422
    original = answer(inside.operador, convite.pedido.convites.last(), "1").comprovante.read()
    client.post(url, {**data, "arquivo": SimpleUploadedFile("papel.pdf", original)})
    use_all(inside.operador, convite.proposta)
    fonte = projeto.itens.first().fontes.get(inciso="IV")
    assert (fonte.data, fonte.anexo.nome_arquivo) == (YESTERDAY, "papel.pdf")


def test_finalising_closes_the_request_and_freezes_its_records(inside, projeto, pedido, convite, client):
    link = link_of(inside.operador, convite)
    transition(projeto, "finalizado")
    assert client.post(link, answer_form(convite, "5")).status_code == 422
    for statement in [
        "UPDATE convites_cotacao SET recusado_em = now()",
        "DELETE FROM convites_cotacao",
        "DELETE FROM pedidos_cotacao",
        "SELECT transicionar_estado('pedidos_cotacao', id, 'aberto', motivo => 'x') FROM pedidos_cotacao",
    ]:
        with pytest.raises(Refusal), database_refusals(), transaction.atomic():
            sql(statement)


def test_an_answered_request_cannot_be_cancelled_out_of_the_report(inside, projeto, pedido, convite):
    answer(inside.operador, convite, "5")
    with pytest.raises(Refusal, match="Encerre-o"):
        pedidos.mudar_situacao(inside.operador, pedido, "cancelado", None, "Preço ruim")
    assert len(consultas(projeto)) == 1


def test_an_item_removed_after_the_request_is_left_out_of_the_sources(inside, projeto, convite):
    remover_itens(inside.operador, projeto, [projeto.itens.first()])
    use_all(inside.operador, answer(inside.operador, convite, "5", "6"))
    assert supplier_prices(projeto) == [[6]]


@pytest.mark.parametrize(
    ("typed", "asked"), [("", [1, 2]), ("2", [2]), ("1 - 2; 2", [1, 2]), ("3", []), ("a", [])]
)
def test_a_request_takes_all_items_or_those_numbered(inside, projeto, typed, asked):
    data = {"fornecedores": [f.pk for f in make_fornecedores(inside.admin)], "justificativa": "São do ramo."}
    url = reverse("cotacoes:novo_pedido", args=[projeto.pk])
    client_for(inside.operador).post(url, {**data, "itens": typed, "prazo": timezone.localdate()})
    assert [ordem for (ordem,) in sql("SELECT ordem FROM pedido_cotacao_itens ORDER BY 1")] == asked


def test_the_reviewer_raises_too_few_asked_a_running_deadline_and_an_unused_answer(inside, projeto, pedido):
    first, second, _ = pedido.convites.all()
    answer(inside.operador, first, "5")
    link_of(inside.operador, second)
    assert [achado.titulo for achado in findings(projeto)] == [
        "Poucos fornecedores consultados",
        "Prazo de cotação em curso",
        "Proposta não aproveitada",
    ]


def test_only_the_silent_are_reminded_and_only_once(with_email, inside, projeto, mailoutbox):
    pedido = make_pedido(inside.operador, projeto, "A", "B", dias=2)
    answer(inside.operador, pedido.convites.first(), "5")
    run_jobs()
    Convite.objects.update(enviado_em=timezone.now() - timedelta(days=3))
    mailoutbox.clear()
    for _ in range(2):
        tasks.lembrar(timestamp=0)
        run_jobs()
    assert [(mail.to, mail.subject[:8]) for mail in mailoutbox] == [(["b@example.org"], "Lembrete")]


def test_a_name_cannot_add_a_header_to_the_e_mail(with_email, inside, projeto, mailoutbox):
    sql("UPDATE tenants SET nome = E'Prefeitura\\r\\nBcc: outro@example.org'")
    make_pedido(inside.operador, projeto, "A")
    run_jobs()
    assert (mailoutbox[0].recipients(), mailoutbox[0].message()["Bcc"]) == (["a@example.org"], None)


def test_a_failed_e_mail_is_shown_and_does_not_count_as_asking(with_email, inside, projeto, monkeypatch):
    def refuse(*args, **kwargs):
        raise ConnectionRefusedError

    monkeypatch.setattr("govprecos.correio.send", refuse)
    pedido = make_pedido(inside.operador, projeto, "A")
    with pytest.raises(ConnectionRefusedError):
        run_jobs()
    assert consultas(projeto) == []
    assert "O e-mail não saiu" in client_for(inside.operador).get(pedido.get_absolute_url()).text


def test_correcting_an_address_revokes_the_link_sent_to_the_wrong_one(
    with_email, inside, projeto, client, mailoutbox
):
    convite = make_pedido(inside.operador, projeto, "A").convites.get()
    run_jobs()
    sql("UPDATE fornecedores SET email = 'certo@example.org'")
    pedidos.reenviar(inside.operador, Convite.objects.get(pk=convite.pk))
    run_jobs()
    links = [re.search(r"/responder/\S+", mail.body)[0] for mail in mailoutbox]
    assert ([client.get(link).status_code for link in links], mailoutbox[1].to) == (
        [404, 200],
        ["certo@example.org"],
    )


def test_those_who_won_more_of_the_products_are_suggested_first(inside):
    one, both = {"fornecedor_cnpj": "11222333000181"}, {"fornecedor_cnpj": "11444777000161"}
    for descricao, quem in [
        ("Caneta azul", one),
        ("Caneta azul", one),
        ("Caneta azul", both),
        ("Lápis preto", both),
    ]:
        make_preco("1", descricao, **quem)
    make_preco("1", "Arroz", fornecedor_cnpj="12ABC34501DE35")
    found = sugerir(inside.tenant, ["caneta", "lápis"])
    assert [(s.cnpj, s.compras) for s in found] == [("11444777000161", 2), ("11222333000181", 2)]


def test_a_dead_link_does_not_send_the_supplier_to_the_login_page(db, client):
    response = client.get("/responder/incompleto/")
    assert response.status_code == 404
    assert "Peça outro ao órgão" in response.text
    assert "Ir para o início" not in response.text


def test_the_comparison_tells_apart_suppliers_whose_names_start_alike(inside, pedido, convite):
    nome = "Comercial e Distribuidora Fictícia do Norte"
    answer(inside.operador, convite, "1,00", nome=nome)
    assert f'data-label="{nome}"' in client_for(inside.auditor).get(pedido.get_absolute_url()).text
