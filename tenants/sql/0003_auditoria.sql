CALL isolar_tabela('auditoria');
CALL somente_acrescimo('auditoria', so_por_gatilho => true);
-- Changes to rows of no órgão are recorded too; only super-admins read those.
CREATE POLICY sem_orgao ON auditoria FOR INSERT WITH CHECK (tenant_id IS NULL);

CREATE FUNCTION anotar_alteracoes(tabela text, operacao text, antes jsonb[], depois jsonb[], omitir text[])
RETURNS void LANGUAGE sql AS $$
    INSERT INTO auditoria (tenant_id, tabela, registro_id, operacao, antes, depois, ator_id, ator_nome, pela_plataforma)
    SELECT (linha ->> CASE tabela WHEN 'tenants' THEN 'id' ELSE 'tenant_id' END)::uuid, tabela, linha ->> 'id', operacao,
           CASE WHEN a IS NOT NULL THEN mudou.antes END, CASE WHEN d IS NOT NULL THEN mudou.depois END,
           ator_atual(), (SELECT coalesce(nome_do_ator(), visitante_atual())), acesso_de_plataforma()
    FROM unnest(antes, depois) AS par (a, d),
         coalesce(d, a) AS linha,
         LATERAL (
             SELECT jsonb_object_agg(campo, a -> campo) AS antes, jsonb_object_agg(campo, d -> campo) AS depois
             FROM jsonb_object_keys(linha - omitir - '{id,tenant_id,criado_em,atualizado_em,version}'::text[]) AS campo
             WHERE coalesce(a -> campo, 'null') <> coalesce(d -> campo, 'null')
         ) AS mudou
    WHERE mudou.antes IS NOT NULL
$$;
COMMENT ON FUNCTION anotar_alteracoes IS 'Appends to the trail the columns that differ between paired old and new rows.';

CREATE FUNCTION registrar_auditoria() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    antes jsonb[];
    depois jsonb[];
BEGIN
    IF TG_OP <> 'INSERT' THEN
        SELECT array_agg(to_jsonb(linha) ORDER BY id) INTO antes FROM antigas linha;
    END IF;
    IF TG_OP <> 'DELETE' THEN
        SELECT array_agg(to_jsonb(linha) ORDER BY id) INTO depois FROM novas linha;
    END IF;
    PERFORM anotar_alteracoes(TG_TABLE_NAME, TG_OP, antes, depois, TG_ARGV[0]::text[]);
    RETURN NULL;
END $$;
COMMENT ON FUNCTION registrar_auditoria IS 'Records a statement in the audit trail. Its argument lists the columns to leave out.';

CREATE PROCEDURE auditar_tabela(tabela regclass, omitir text[] DEFAULT '{}') LANGUAGE plpgsql AS $$
DECLARE
    gatilho constant text := 'CREATE OR REPLACE TRIGGER auditar_%1$s AFTER %1$s ON %2$s REFERENCING %3$s
                              FOR EACH STATEMENT EXECUTE FUNCTION registrar_auditoria(%4$L)';
BEGIN
    EXECUTE format(gatilho, 'insert', tabela, 'NEW TABLE AS novas', omitir);
    EXECUTE format(gatilho, 'update', tabela, 'OLD TABLE AS antigas NEW TABLE AS novas', omitir);
    EXECUTE format(gatilho, 'delete', tabela, 'OLD TABLE AS antigas', omitir);
END $$;
COMMENT ON PROCEDURE auditar_tabela IS 'Puts a table in the audit trail, less its secret and derived columns.';

CALL auditar_tabela('tenants');
CALL auditar_tabela('usuarios', omitir => '{password,last_login}');
CALL auditar_tabela('links_acesso', omitir => '{token_hash}');
