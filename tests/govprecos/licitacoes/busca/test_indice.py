"""What the database keeps for the search, and how little of it one search reads."""

from decimal import Decimal

import pytest

from govprecos.licitacoes.busca import recuperacao
from govprecos.licitacoes.busca.banco import VocabularioDoBanco
from govprecos.licitacoes.busca.filtros import Filtros, etiqueta
from govprecos.licitacoes.busca.panorama import montar_panorama
from govprecos.licitacoes.busca.pesquisa import buscar
from govprecos.licitacoes.models import Licitacao
from tenants.models import Tenant
from tests.support.busca import descricoes, dias_atras, preco
from tests.support.sql import sql

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("nome", ["São João d'Aliança", "MOJI-MIRIM", "Itaúna do Sul ", "Açaí 2", "x" * 60])
def test_python_and_sql_write_the_same_tag(nome):
    assert sql("SELECT busca_etiqueta('mu', %s)", [nome]) == [(etiqueta("mu", nome) + " ",)]


@pytest.mark.parametrize("valor", ["0.0001", "0.0999", "0.1", "9.9999", "10", "999999999999999"])
def test_python_and_sql_agree_on_a_prices_order_of_magnitude(valor):
    item = preco("Arroz", valor, quantidade=Decimal(valor))
    item.refresh_from_db()
    exato = Filtros(
        preco_minimo=Decimal(valor), preco_maximo=Decimal(valor), quantidade_minima=Decimal(valor)
    )
    (do_preco,), (da_quantidade, *_) = exato.ordens_de_grandeza()
    assert item.busca_filtros.endswith(f" {do_preco} {da_quantidade} ")


def test_a_price_follows_a_correction_of_its_purchase_and_of_its_unit():
    item = preco("Arroz", compra={"uf_sigla": "MG"}, unidade_medida="KG")
    Licitacao.objects.update(uf_sigla="BA")
    assert descricoes("arroz", Filtros(ufs=("MG",))) == []
    item.unidade_medida = "Saco 60 kg"
    item.save()
    assert descricoes("arroz", Filtros(ufs=("BA",), unidades=("saco",))) == ["Arroz"]


def test_the_vocabulary_follows_new_and_changed_descriptions():
    preco("Arroz branco")
    item = preco("Arroz integral")
    item.descricao = "Farinha de arroz"
    item.save()
    termos = ["arroz", "^arroz", "integral", "farinha"]
    assert VocabularioDoBanco().frequencias(termos) == {"arroz": 2, "^arroz": 1, "farinha": 1}


def test_a_search_leaves_the_planner_as_it_found_it():
    preco("Arroz")
    buscar("arroz")
    assert sql("SELECT name FROM pg_settings WHERE name LIKE 'enable%scan' AND setting = 'off'") == []


@pytest.fixture
def muitas_luvas(monkeypatch):
    """A product with many more prices than a search reads: two a day, and one rare kind older than all."""
    limites = {
        "JANELA": 60,
        "LIMITE": 20,
        "BASTANTES": 10,
        "LIMITE_PELOS_TERMOS": 30,
        "JANELA_DE_PARECIDOS": 30,
    }
    for nome, valor in limites.items():
        monkeypatch.setattr(recuperacao, nome, valor)
    comum = preco("Luva de látex")
    sql(
        """INSERT INTO itens_licitacao (id, licitacao_id, base, descricao, busca_nucleo, busca_termos,
                                        resultados, estimado, valor_unitario, data_preco)
           SELECT gen_random_uuid(), licitacao_id, base, descricao, busca_nucleo, busca_termos,
                  '[]', false, 10 + n %% 7, current_date - 1 - n / 2
           FROM itens_licitacao, generate_series(1, 1500) AS n WHERE id = %s""",
        [comum.id],
    )
    return preco("Luva de raspa", 999, dias=2000, compra={"uf_sigla": "AC"})


def linhas_lidas():
    """Live rows, by any kind of scan. In this open transaction even an index-only scan visits the table."""
    return sql("""
        SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'itens_licitacao'
    """)[0][0]


@pytest.mark.parametrize(
    ("texto", "filtros"),
    [
        ("luva", Filtros()),
        ("luva látex", Filtros()),
        ("luva raspa", Filtros()),
        ("luva", Filtros(ufs=("AC",))),
    ],
)
def test_a_search_reads_few_of_a_common_products_prices(muitas_luvas, texto, filtros):
    antes = linhas_lidas()
    assert buscar(texto, filtros, orgao=Tenant(uf="MG")).total
    assert 0 < linhas_lidas() - antes < 200


@pytest.mark.parametrize(
    ("texto", "filtros"),
    [
        ("luva de raspa", Filtros()),
        ("luva de raspa reforçada", Filtros()),
        ("luva", Filtros(ufs=("AC",))),
        ("luva", Filtros(preco_minimo=Decimal(100))),
        ("luva", Filtros(preco_minimo=Decimal(50))),
        ("luva", Filtros(ate=dias_atras(1500))),
        ("luva -látex", Filtros()),
    ],
)
def test_a_rare_old_price_is_found_behind_many_newer_ones(muitas_luvas, texto, filtros):
    resultado = buscar(texto, filtros)
    assert [achado.item for achado in resultado.achados] == [muitas_luvas]
    assert resultado.completo


def test_a_full_search_goes_on_for_the_orgaos_state_alone(muitas_luvas, monkeypatch):
    monkeypatch.setattr(recuperacao, "MAIS_VIZINHOS", 2)
    perto = [preco("Luva de látex", dias=dias, compra={"uf_sigla": "RR"}) for dias in (20, 21, 22)]
    de_fora, de_roraima = buscar("luva de látex"), buscar("luva de látex", orgao=Tenant(uf="RR"))
    assert (de_fora.total, de_roraima.total) == (20, 22)
    assert [achado.item for achado in de_roraima.achados[:2]] == perto[:2]


def test_a_search_that_stops_early_says_so_and_its_chart_still_spans_two_years(muitas_luvas):
    resultado = buscar("luva de látex")
    panorama = montar_panorama(resultado)
    assert not resultado.completo
    assert panorama.periodo[0] > dias_atras(20)
    assert len({(p.data.year, p.data.month) for p in panorama.no_tempo}) == 24
