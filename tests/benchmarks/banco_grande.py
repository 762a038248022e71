"""Grows the real price bank by whole copies of itself, in SQL.

Each copy of a purchase gets a date in the last three years, a sphere and a modality. Each copy of a
description ends in one of 160,000 invented brands, so that nearly all differ and the vocabulary grows.
"""

from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from govprecos.licitacoes.busca.termos import colunas_de_busca
from tests.support.sql import sql

_TABELAS = "('itens_licitacao'::regclass, 'licitacoes'::regclass)"
_LIDOS_PELA_BUSCA = (
    "idx_itens_busca_termos",
    "idx_itens_busca_recentes",
    "itens_licitacao_pkey",
    "licitacoes_pkey",
)
_MARCA_DE_PROVA = "zuvotiga"
_SILABAS = "'bacedifogulamenipotravezixuboducafelimor'"
_MARCA = " || ".join(f"substr({_SILABAS}, 1 + 2 * (sorte / {20**n} %% 20), 2)" for n in range(4))
_SEMENTES = """
    CREATE TABLE sementes AS
    SELECT *, row_number() OVER () AS ordem,
           id = ANY (%s::uuid[]) AS marcada, id = ANY (%s::uuid[]) AS indexada,
           busca_etiquetas_do_item(base, unidade_medida, estimado, valor_unitario, quantidade) AS proprias
    FROM itens_licitacao WHERE motivo_retirada IS NULL;
    CREATE TABLE compras_reais AS SELECT * FROM licitacoes;
    CREATE TABLE marcas (LIKE busca_vocabulario);
    CREATE TABLE vocabulario_real AS
    SELECT unnest(busca_chaves(busca_nucleo, busca_termos)) AS termo, count(*) AS itens
    FROM sementes GROUP BY 1;
    CREATE INDEX ON sementes (licitacao_id);
    ANALYZE sementes, compras_reais
"""
_COMPRAS = """
    CREATE UNLOGGED TABLE compras AS
    SELECT id AS original, copia, gen_random_uuid() AS nova, current_date - sorte %% 1096 AS dia,
           esfera, modalidade,
           busca_etiquetas_da_compra(uf_sigla, municipio_nome, esfera, modalidade) AS etiquetas
    FROM compras_reais, generate_series(%(de)s::int, %(ate)s::int) AS copia,
    LATERAL (SELECT hashtext(id::text || copia) & 2147483647 AS sorte OFFSET 0) AS sorteio,
    LATERAL (
        SELECT ('{M,M,M,M,M,E,F}'::text[])[1 + sorte %% 7] AS esfera,
               ('{6,6,6,6,6,6,8,8,8,7,9}'::int[])[1 + sorte %% 11] AS modalidade
    ) AS escolha;
    INSERT INTO licitacoes (id, base, numero_controle_pncp, cnpj_orgao, razao_social_orgao, ano_compra,
                            sequencial_compra, uf_sigla, municipio_nome, esfera_id, modalidade_id)
    SELECT nova, base, numero_controle_pncp || '-' || copia, cnpj_orgao, razao_social_orgao, ano_compra,
           sequencial_compra, uf_sigla, municipio_nome, esfera, modalidade
    FROM compras JOIN compras_reais ON id = original;
    ANALYZE compras
"""
_ITENS = f"""
    WITH novos AS (
        INSERT INTO itens_licitacao (id, licitacao_id, base, numero_item, descricao, busca_nucleo,
            busca_termos, busca_filtros, valor_unitario, data_preco, quantidade, estimado, resultados,
            fornecedor_cnpj, fornecedor_nome)
        SELECT gen_random_uuid(), nova, base, numero_item,
               CASE WHEN marcada THEN descricao || '; marca ' || fantasia ELSE descricao END, busca_nucleo,
               CASE WHEN indexada THEN busca_termos || fantasia || ' ' ELSE busca_termos END,
               etiquetas || proprias, valor_unitario, dia, quantidade, estimado, '[]', fornecedor_cnpj,
               fornecedor_nome
        FROM (SELECT * FROM compras WHERE copia %% 2 = %(metade)s ORDER BY copia OFFSET 0) AS compras
        JOIN sementes ON licitacao_id = original,
        LATERAL (SELECT hashint8(copia * 100000::bigint + ordem) & 2147483647 AS sorte OFFSET 0) AS sorteio,
        LATERAL (SELECT {_MARCA} AS fantasia OFFSET 0) AS inventada
        RETURNING right(descricao, 16) AS fim, left(right(busca_termos, 9), 8) AS ultimo_termo
    )
    INSERT INTO marcas
    SELECT ultimo_termo, count(*) FROM novos WHERE fim = '; marca ' || ultimo_termo GROUP BY 1
"""
_VOCABULARIO = """
    INSERT INTO busca_vocabulario AS v
    SELECT termo, sum(itens) FROM (
        SELECT termo, itens * %s FROM vocabulario_real UNION ALL SELECT * FROM marcas
    ) AS novos (termo, itens) GROUP BY termo
    ON CONFLICT (termo) DO UPDATE SET itens = v.itens + excluded.itens;
    TRUNCATE marcas; DROP TABLE compras
"""


class BancoGrande:
    """Takes over a throw-away database that holds the real bank. It drops foreign keys and triggers."""

    def __init__(self):
        self.copias = 1
        self.reais = sql("SELECT count(*) FROM itens_licitacao WHERE motivo_retirada IS NULL")[0][0]
        indices = "SELECT indexrelid::regclass::text, pg_get_indexdef(indexrelid) FROM pg_index"
        self._indices = dict(sql(f"{indices} WHERE indrelid IN {_TABELAS}"))
        self._semear()
        restricoes = f"""
            SELECT conrelid::regclass::text, conname FROM pg_constraint
            WHERE contype IN ('p', 'u', 'f') AND (conrelid IN {_TABELAS} OR confrelid IN {_TABELAS})
        """
        for tabela, nome in sql(restricoes):
            sql(f'ALTER TABLE {tabela} DROP CONSTRAINT IF EXISTS "{nome}" CASCADE')
        for tabela in ("itens_licitacao", "licitacoes"):
            sql(f"ALTER TABLE {tabela} DISABLE TRIGGER USER, SET UNLOGGED, SET (autovacuum_enabled = false)")

    def _semear(self):
        """Asks the real indexer, for each description, what a brand at its end does to its terms."""
        marcadas, indexadas = [], []
        for id_, descricao, nucleo, termos in sql(
            "SELECT id, descricao, busca_nucleo, busca_termos FROM itens_licitacao"
        ):
            com_marca = colunas_de_busca(f"{descricao}; marca {_MARCA_DE_PROVA}")
            if com_marca == (nucleo, f"{termos}{_MARCA_DE_PROVA} "):
                indexadas.append(id_)
            elif com_marca == (nucleo, termos):
                marcadas.append(id_)
        sql(_SEMENTES, [marcadas + indexadas, indexadas])

    def crescer(self, itens, *, todos_os_indices):
        """Returns how many prices there now are: the whole number of copies nearest to `itens`."""
        copias = max(round(itens / self.reais), self.copias)
        for nome in self._indices:
            sql(f"DROP INDEX IF EXISTS {nome}")
        sql(_COMPRAS, {"de": self.copias, "ate": copias - 1})
        _aos_pares([(_ITENS, {"metade": metade}) for metade in (0, 1)])
        sql(_VOCABULARIO, [copias - self.copias])
        nomes = dict.fromkeys([*_LIDOS_PELA_BUSCA, *(self._indices if todos_os_indices else ())])
        _aos_pares([(self._indices[nome], None) for nome in nomes])
        sql("VACUUM (ANALYZE, INDEX_CLEANUP OFF) itens_licitacao, licitacoes, busca_vocabulario")
        self.copias = copias
        return copias * self.reais

    def copiar(self, esquema):
        """Keeps the bank as it now is, for searches that put `esquema` first in their search path."""
        sql(f"""
            CREATE SCHEMA {esquema};
            CREATE UNLOGGED TABLE {esquema}.itens_licitacao AS TABLE itens_licitacao;
            CREATE UNLOGGED TABLE {esquema}.licitacoes AS TABLE licitacoes;
            CREATE UNLOGGED TABLE {esquema}.busca_vocabulario (LIKE busca_vocabulario INCLUDING ALL);
            INSERT INTO {esquema}.busca_vocabulario TABLE busca_vocabulario
        """)
        indices = (
            self._indices[nome].replace(" ON public.", f" ON {esquema}.") for nome in _LIDOS_PELA_BUSCA
        )
        _aos_pares([(indice, None) for indice in indices])
        sql(f"VACUUM ANALYZE {esquema}.itens_licitacao, {esquema}.licitacoes, {esquema}.busca_vocabulario")

    def conferir(self):
        """Fails unless a sample holds what the indexer would store. Returns the share of distinct texts."""
        amostra = "SELECT descricao, busca_nucleo, busca_termos FROM itens_licitacao TABLESAMPLE SYSTEM (%s)"
        for descricao, *guardadas in sql(amostra, [10 / self.copias]):
            assert colunas_de_busca(descricao) == tuple(guardadas), descricao
        # Equal texts hash alike, so one sixty-fourth of the hashes holds all the repetitions of its texts.
        distintas = """
            SELECT count(DISTINCT descricao)::float / count(*) FROM itens_licitacao
            WHERE hashtext(descricao) & 63 = 0
        """
        return sql(distintas)[0][0]


def _aos_pares(comandos):
    def executar(comando):
        try:
            sql("SET maintenance_work_mem = '256MB'; SET work_mem = '256MB'")
            sql(*comando)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as duas_conexoes:
        list(duas_conexoes.map(executar, comandos))
