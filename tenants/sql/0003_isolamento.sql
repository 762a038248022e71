-- Who is acting. tenants/context.py sets these for one transaction.

CREATE FUNCTION tenant_atual() RETURNS uuid LANGUAGE sql STABLE PARALLEL SAFE
RETURN nullif(current_setting('app.tenant_id', true), '')::uuid;
COMMENT ON FUNCTION tenant_atual IS 'The órgão of this transaction, or null.';

CREATE FUNCTION ator_atual() RETURNS uuid LANGUAGE sql STABLE PARALLEL SAFE
RETURN nullif(current_setting('app.usuario_id', true), '')::uuid;
COMMENT ON FUNCTION ator_atual IS 'The user of this transaction, or null.';

CREATE FUNCTION login_atual() RETURNS text LANGUAGE sql STABLE PARALLEL SAFE
RETURN nullif(current_setting('app.login', true), '');
COMMENT ON FUNCTION login_atual IS 'The e-mail or id of the user who is being authenticated, or null.';

CREATE FUNCTION token_atual() RETURNS text LANGUAGE sql STABLE PARALLEL SAFE
RETURN nullif(current_setting('app.token', true), '');
COMMENT ON FUNCTION token_atual IS 'The unguessable token that a visitor presented, or null.';

CREATE FUNCTION visitante_atual() RETURNS text LANGUAGE sql STABLE PARALLEL SAFE
RETURN nullif(current_setting('app.visitante', true), '');
COMMENT ON FUNCTION visitante_atual IS 'How the audit trail names someone who acts through a link, or null.';

CREATE FUNCTION acesso_de_plataforma() RETURNS boolean LANGUAGE sql STABLE PARALLEL SAFE
RETURN coalesce(current_setting('app.plataforma', true) = 'on', false);
COMMENT ON FUNCTION acesso_de_plataforma IS 'Whether this transaction spans all órgãos: super-admins and maintenance.';

CREATE FUNCTION perfil_atual() RETURNS perfil_usuario LANGUAGE sql STABLE PARALLEL SAFE
AS $$ SELECT perfil FROM usuarios WHERE id = ator_atual() AND tenant_id = tenant_atual() AND ativo $$;
COMMENT ON FUNCTION perfil_atual IS 'The role of the acting user in this órgão, or null.';

CREATE FUNCTION nome_do_ator() RETURNS text LANGUAGE sql STABLE PARALLEL SAFE
AS $$ SELECT nome FROM usuarios WHERE id = ator_atual() $$;
COMMENT ON FUNCTION nome_do_ator IS 'The name of the acting user, for history rows.';

CREATE FUNCTION recusar(mensagem text, codigo text DEFAULT 'GP001') RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION USING MESSAGE = mensagem, ERRCODE = codigo;
END $$;
COMMENT ON FUNCTION recusar IS 'Raises an error meant for the user. GP001: a rule; GP002: a stale version; GP003: the role.';

-- Guards that any table can use.

CREATE FUNCTION tocar_atualizado_em() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.atualizado_em := statement_timestamp();
    RETURN NEW;
END $$;
COMMENT ON FUNCTION tocar_atualizado_em IS 'Stamps an updated row.';

CREATE FUNCTION recusar_alteracao() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM recusar('Este registro faz parte do histórico e não pode ser alterado nem excluído.');
END $$;
COMMENT ON FUNCTION recusar_alteracao IS 'Refuses the write that fired it.';

CREATE PROCEDURE somente_acrescimo(tabela regclass, so_por_gatilho boolean DEFAULT false) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('DROP TRIGGER IF EXISTS tocar_atualizado_em ON %s', tabela);  -- no update would reach it
    EXECUTE format('CREATE TRIGGER somente_acrescimo BEFORE UPDATE OR DELETE ON %s
                    FOR EACH ROW EXECUTE FUNCTION recusar_alteracao()', tabela);
    IF so_por_gatilho THEN
        EXECUTE format('CREATE TRIGGER so_por_gatilho BEFORE INSERT ON %s FOR EACH STATEMENT
                        WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION recusar_alteracao()', tabela);
    END IF;
END $$;
COMMENT ON PROCEDURE somente_acrescimo IS 'Makes a table append-only, and optionally lets only triggers append.';

-- Isolation.

CREATE PROCEDURE ligar_ao_mesmo_orgao(tabela regclass, cascata text[] DEFAULT '{}') LANGUAGE plpgsql AS $$
DECLARE
    chave record;
BEGIN
    FOR chave IN
        SELECT fk.conname, coluna.attname, alvo.relname, orgao.attnotnull AS sempre_tem_orgao
        FROM pg_constraint fk
        JOIN pg_class alvo ON alvo.oid = fk.confrelid
        JOIN pg_attribute coluna ON coluna.attrelid = fk.conrelid AND coluna.attnum = fk.conkey[1]
        JOIN pg_attribute orgao ON orgao.attrelid = fk.conrelid AND orgao.attname = 'tenant_id'
        WHERE fk.conrelid = tabela AND fk.contype = 'f' AND cardinality(fk.conkey) = 1
          AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = fk.confrelid AND attname = 'tenant_id')
        ORDER BY coluna.attname
    LOOP
        IF to_regclass(chave.relname || '_id_tenant') IS NULL THEN
            EXECUTE format('CREATE UNIQUE INDEX %I ON %I (id, tenant_id)', chave.relname || '_id_tenant', chave.relname);
        END IF;
        -- A composite key is not checked when tenant_id is null, so there the plain one stays.
        IF chave.sempre_tem_orgao THEN
            EXECUTE format('ALTER TABLE %s DROP CONSTRAINT %I', tabela, chave.conname);
        END IF;
        EXECUTE format(
            'ALTER TABLE %s ADD CONSTRAINT %I FOREIGN KEY (%I, tenant_id) REFERENCES %I (id, tenant_id) %s DEFERRABLE',
            tabela, chave.attname || '_do_mesmo_orgao', chave.attname, chave.relname,
            CASE WHEN chave.attname = ANY (cascata) THEN 'ON DELETE CASCADE' ELSE '' END);
    END LOOP;
END $$;
COMMENT ON PROCEDURE ligar_ao_mesmo_orgao IS
    'Adds tenant_id to each foreign key that points at a tenant table, because key checks ignore row policies.';

CREATE PROCEDURE isolar_tabela(tabela regclass, cascata text[] DEFAULT '{}', carimbar boolean DEFAULT true)
LANGUAGE plpgsql AS $$
BEGIN
    CALL ligar_ao_mesmo_orgao(tabela, cascata);
    EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY,
                    ALTER tenant_id SET DEFAULT tenant_atual()', tabela);
    -- The subqueries make each setting be read once a statement, not once a row.
    EXECUTE format('CREATE POLICY do_orgao ON %s
                    USING (tenant_id = (SELECT tenant_atual()) OR (SELECT acesso_de_plataforma()))', tabela);
    IF carimbar AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = tabela AND attname = 'atualizado_em') THEN
        EXECUTE format('CREATE TRIGGER tocar_atualizado_em BEFORE UPDATE ON %s
                        FOR EACH ROW EXECUTE FUNCTION tocar_atualizado_em()', tabela);
    END IF;
END $$;
COMMENT ON PROCEDURE isolar_tabela IS 'Gives a tenant table its forced row policy, same-órgão keys and update stamp.';

CREATE PROCEDURE liberar_tabela(tabela regclass) LANGUAGE plpgsql AS $$
DECLARE
    comando text;
BEGIN
    FOR comando IN
        SELECT format('DROP POLICY %I ON %s', polname, tabela) FROM pg_policy WHERE polrelid = tabela
        UNION ALL
        SELECT format('DROP TRIGGER %I ON %s', tgname, tabela) FROM pg_trigger WHERE tgrelid = tabela AND NOT tgisinternal
        UNION ALL
        SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', tabela, conname)
               || CASE WHEN orgao.attnotnull THEN format(
                      ', ADD FOREIGN KEY (%I) REFERENCES %s DEFERRABLE INITIALLY DEFERRED', coluna.attname, confrelid::regclass)
                  ELSE '' END
        FROM pg_constraint
        JOIN pg_attribute coluna ON coluna.attrelid = conrelid AND coluna.attnum = conkey[1]
        JOIN pg_attribute orgao ON orgao.attrelid = conrelid AND orgao.attnum = conkey[2]
        WHERE conrelid = tabela AND conname LIKE '%\_do\_mesmo\_orgao'
        UNION ALL
        SELECT format('ALTER TABLE %s ALTER tenant_id DROP DEFAULT', tabela)
        FROM pg_attribute WHERE attrelid = tabela AND attname = 'tenant_id'
    LOOP
        EXECUTE comando;
    END LOOP;
    EXECUTE format('ALTER TABLE %s DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY', tabela);
END $$;
COMMENT ON PROCEDURE liberar_tabela IS 'For reverse migrations: drops all policies and triggers of a table and its same-órgão keys.';

CALL isolar_tabela('usuarios');
CREATE POLICY login ON usuarios FOR SELECT USING ((SELECT login_atual()) IN (email, id::text));
CREATE POLICY sem_orgao ON usuarios USING (tenant_id IS NULL AND id = (SELECT ator_atual()));

ALTER TABLE tenants ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY do_orgao ON tenants USING (id = (SELECT tenant_atual()) OR (SELECT acesso_de_plataforma()));
CREATE POLICY login ON tenants FOR SELECT
    USING (id IN (SELECT u.tenant_id FROM usuarios u WHERE login_atual() IN (u.email, u.id::text)));
CREATE TRIGGER tocar_atualizado_em BEFORE UPDATE ON tenants FOR EACH ROW EXECUTE FUNCTION tocar_atualizado_em();

CALL isolar_tabela('links_acesso');
CREATE POLICY token ON links_acesso FOR SELECT USING (token_hash = (SELECT token_atual()));
