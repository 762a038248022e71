from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from govprecos.licitacoes.busca.filtros import Filtros
from govprecos.licitacoes.busca.pesquisa import buscar
from tenants.errors import Refusal
from tenants.models import Tenant
from tests.support.busca import banco, descricoes, dias_atras, preco

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("consulta", "achadas", "outras"),
    [
        ("açúcar", ["Lote 1 - ACUCAR cristal"], ["Refrigerante com açúcar", "Açucareiro"]),
        ("sal", ["Sal refinado"], ["Margarina com sal", "Sala de jantar"]),
        ("bola", ["Bolas de futsal"], ["Bolo de milho"]),
        ("bola", [], ["Bolo de milho"]),
        ("forma de bolo", ["Forma para bolo"], ["Forma de bola"]),
        ("papéis", ["Papel A4"], ["Suporte para papel"]),
        ("caneta preta", ["Caneta, cor: preto"], ["Caneta azul"]),
        ("dipirona 500 mg", ["DIPIRONA 0,5G"], ["Dipirona 500 mg/ml", "Dipirona 1 g, caixa com 500"]),
        ("dipirona 500mg/ml", ["Dipirona 1 g/2 ml"], ["Dipirona 500 mg"]),
        ("dipirona 500mg comprimido", ["Dipirona 500 mg"], ["Dipirona 500 mg gotas"]),
        ("lidocaína 2%", ["Lidocaína 20 mg/ml"], ["Lidocaína 10%"]),
        ("amoxicilina suspensão 250 mg", ["Amoxicilina 50mg/ml susp."], ["Amoxicilina 500 mg"]),
        ("metformina", ["Cloridrato de metformina"], ["Vildagliptina com metformina"]),
        ("succinato de metoprolol", ["Metoprolol"], ["Tartarato de metoprolol"]),
        ("tubo 100mm", ["Tubo DN 100"], ["Tubo 50 mm"]),
        ("seringa 10", ["Seringa 10 ml"], ["Seringa 5 ml, caixa com 10 unidades"]),
        ("sonda 16", ["Sonda 16", "Sonda 16 mm", "Sonda 16 cm"], ["Sonda 160", "Sonda 16,5 cm", "Sonda 18"]),
        ("agulha 25x7", ["Agulha 0,70 x 25 mm"], ["Agulha 25 x 8"]),
        ("seringa com agulha", ["Seringa c/ agulha"], ["Seringa sem agulha"]),
        ("seringa sem agulha", ["Seringa s/ agulha"], ["Seringa com agulha"]),
        ("soro fisiológico", ["Cloreto de sódio 0,9%"], ["Cloreto de sódio 20%", "Soro glicosado"]),
        ("fralda descartável geriátrica", ["Fralda descartável adulto"], ["Fralda descartável infantil"]),
        ("pão francês", ["Pão de sal"], ["Pão de forma: farinha de trigo, fermento, açúcar e sal"]),
        ("aipim", ["Mandioca"], ["Farinha de mandioca"]),
        ("micro-ondas", ["Forno microondas"], ["Forno elétrico"]),
        ("anti-séptico", ["Antisséptico bucal"], ["Anticorpo"]),
        ("luva -látex", ["Luva nitrílica", "Luva sem látex"], ["Luva de latex"]),
        ('leite -"em pó" exceto desnatado', ["Leite UHT"], ["Leite em pó", "Leite desnatado"]),
        ("Item 3 - 25 mg captopril", ["Captopril 25mg"], ["Atenolol 25mg"]),
        ("conexão joelho", ["Conexão hidráulica, tipo: joelho"], ["Conexão hidráulica, tipo: luva"]),
        ("notebook 8 gb", [], ["Memória 8 GB"]),
    ],
)
def test_a_search_finds_the_product_and_nothing_else(consulta, achadas, outras):
    banco(*achadas, *outras)
    resultado = buscar(consulta)
    assert sorted(achado.item.descricao for achado in resultado.achados) == sorted(achadas)
    assert not any(avaliada.parecer.faltam for avaliada in resultado.todas)
    calados = {"dipirona 500mg comprimido": ("comprimido",), "succinato de metoprolol": ("succinato",)}
    assert resultado.descartados == calados.get(consulta, ())
    assert not resultado.so_citacoes


@pytest.mark.parametrize(
    ("consulta", "melhor", "pior"),
    [
        ("amoxicilina 500mg", "Amoxicilina 500 mg", "Amoxicilina 500 mg + clavulanato 125 mg"),
        ("atenolol 50mg", "Atenolol 50 mg", "Atenolol 50 mg e clortalidona 12,5 mg"),
        ("leite", "Leite integral", "Leite de coco"),
        ("luva", "Luva de raspa", "Kit luva e touca"),
        ("biscoito", "Biscoito doce", "Bolacha doce"),
        ("tubo pvc", "Tubo de PVC", "Tubo endotraqueal de PVC"),
        ("seringa 1 ml", "Seringa 1 ml", "Seringa 20 ml, graduada a cada 1 ml"),
        ("bromoprida 10 mg", "Bromoprida 10 mg", "Bromoprida 10 mg/2 ml"),
    ],
)
def test_the_plain_product_comes_before_a_newer_price_of_something_like_it(consulta, melhor, pior):
    banco(melhor, pior)
    assert descricoes(consulta) == [melhor, pior]


@pytest.mark.parametrize(
    ("digitado", "corrigido"),
    [
        ("detergemte", "detergente"),
        ("detregente", "detergente"),
        ("ceringa", "seringa"),
        ("arros", "arroz"),
        ("macarao", "macarrão"),
        ("amoxilina", "amoxicilina"),
        ("amoxic", "amoxicilina"),
        ("papeltoalha", "papel toalha"),
    ],
)
def test_a_slip_is_mended_and_the_search_says_so(digitado, corrigido):
    banco("Detergente", "Seringa", "Arroz", "Macarrão", "Amoxicilina", *["Papel toalha"] * 3)
    resultado = buscar(digitado)
    assert resultado.correcoes == ((digitado, corrigido),)
    assert resultado.achados[0].item.descricao.lower() == corrigido


def test_a_slip_that_a_buyer_also_made_is_still_mended_unless_it_is_quoted():
    banco(*["Dipirona"] * 3, "Dipirrona")
    assert descricoes("dipirrona") == ["Dipirona"] * 3 + ["Dipirrona"]
    assert descricoes('"dipirrona"') == ["Dipirrona"]


def test_a_rare_word_is_not_mended_into_a_common_one():
    banco(*["Caneta"] * 15, "Caneca")
    assert descricoes("caneca") == ["Caneca"]


def test_when_no_price_has_everything_the_last_words_go_first_and_the_search_says_which():
    banco("Cadeira giratória", "Cadeira vermelha", "Mesa giratória vermelha")
    resultado = buscar("cadeira giratória vermelha")
    assert [achado.item.descricao for achado in resultado.achados] == ["Cadeira giratória"]
    assert resultado.descartados == resultado.achados[0].faltam == ("vermelha",)


def test_a_description_that_is_silent_about_a_word_is_marked_and_the_search_says_when_all_are():
    banco("Transporte de pacientes")
    assert buscar("transporte escolar").descartados == ("escolar",)
    banco("Transporte escolar rural")
    resultado = buscar("transporte escolar")
    assert not resultado.descartados
    assert [achado.faltam for achado in resultado.achados] == [(), ("escolar",)]


def test_descriptions_that_only_mention_the_word_show_as_a_last_resort_and_are_marked():
    banco("Coxa de frango")
    resultado = buscar("frango")
    assert (resultado.total, resultado.so_citacoes) == (1, True)


def test_among_equals_come_the_last_twelve_months_then_the_nearest_then_the_newest():
    def em(uf, municipio, dias):
        return preco("Arroz", dias=dias, compra={"uf_sigla": uf, "municipio_nome": municipio})

    esperados = [
        em("MG", "SÃO JOÃO DEL-REI", 300),
        em("MG", "Tiradentes", 200),
        em("SP", "Santos", 100),
        em("BA", "São João del Rei", 10),
        em("PA", "Belém", 20),
        em("MG", "São João del Rei", 400),
    ]
    achados = buscar("arroz", orgao=Tenant(uf="MG", municipio="São João del Rei")).achados
    assert [achado.item for achado in achados] == esperados
    assert [achado.antigo for achado in achados] == [False] * 5 + [True]
    assert [achado.vizinhanca for achado in achados[:4]] == ["Seu município", "Seu estado", "Sua região", ""]


def test_an_offer_repeated_for_a_reserved_quota_comes_after_other_purchases():
    preco("Arroz", 5, dias=1), preco("Arroz", 5, dias=1), preco("Arroz", 6, dias=2)
    assert [achado.item.valor_unitario for achado in buscar("arroz").achados] == [5, 6, 5]


def test_invented_prices_show_only_to_a_demonstration_orgao_and_withdrawn_ones_to_nobody():
    preco("Arroz fictício", base="demo")
    preco("Farinha de arroz", base="demo")
    preco("Arroz cancelado", motivo_retirada="cancelado")
    for texto in ("arroz", "arroz cancelado", "fictício"):
        assert descricoes(texto, orgao=Tenant()) == descricoes(texto, Filtros(bases=("demo",))) == []
    assert descricoes("arroz", orgao=Tenant(demonstracao=True)) == ["Arroz fictício"]


@pytest.mark.parametrize(
    "filtro",
    [
        {"desde": dias_atras(30)},
        {"ufs": ("BA", "SE")},
        {"municipio": "ilheus"},
        {"esfera": "M"},
        {"modalidade": 8},
        {"bases": ("bps",)},
        {"unidades": ("pct", "pacote")},
        {"quantidade_minima": Decimal(100)},
        {"preco_maximo": Decimal(5)},
        {"so_homologados": True},
        {"excluir": ("parboilizado",)},
    ],
    ids=lambda filtro: next(iter(filtro)),
)
@pytest.mark.parametrize("texto", ["arroz", "arroz inexistente", "agulhinha"])
def test_each_filter_holds_on_exact_relaxed_and_merely_mentioned_results(filtro, texto):
    compra = {"uf_sigla": "BA", "municipio_nome": "Ilhéus", "esfera_id": "M", "modalidade_id": 8}
    preco("Arroz agulhinha", 5, dias=30, base="bps", compra=compra, unidade_medida="PCT 5 KG", quantidade=100)
    preco("Arroz agulhinha parboilizado", 6, dias=31, unidade_medida="KG", quantidade=99, estimado=True)
    assert buscar(texto).total == 2
    assert descricoes(texto, Filtros(**filtro)) == ["Arroz agulhinha"]


def test_pages_hold_each_price_once():
    precos = banco(*["Arroz"] * 5)
    paginas = [buscar("arroz", pagina=numero, por_pagina=2).achados for numero in (1, 2, 3)]
    assert [achado.item for pagina in paginas for achado in pagina] == precos[::-1]


def test_limits_are_refused_by_name():
    assert buscar("a" * 500).total == 0
    with pytest.raises(Refusal, match="500 caracteres"):
        buscar("a" * 501)
    with pytest.raises(Refusal, match="de 1 a 100"):
        buscar("arroz", por_pagina=101)


def test_no_text_breaks_a_search():
    banco("Agulha 25 x 7 a 2%", "Fio 2-0 sem agulha + 1/2")
    pedacos = ["agulha", "fio", "sem", "mg", "ml", " ", " ", "10", "0", *"x/-+%.,\"'\\&|!(^:\x00é"]

    @settings(max_examples=200, deadline=None, suppress_health_check=list(HealthCheck))
    @given(st.lists(st.sampled_from(pedacos), max_size=12).map("".join) | st.text(max_size=20))
    def buscar_qualquer(texto):
        assert buscar(texto, Filtros(excluir=(texto[:3],))).total <= 2

    buscar_qualquer()
