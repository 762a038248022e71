CALL liberar_tabela('links_acesso');
CALL liberar_tabela('tenants');
CALL liberar_tabela('usuarios');
DROP PROCEDURE liberar_tabela, isolar_tabela, ligar_ao_mesmo_orgao, somente_acrescimo;
DROP FUNCTION recusar_alteracao, tocar_atualizado_em, recusar, nome_do_ator, perfil_atual, acesso_de_plataforma,
    visitante_atual, token_atual, login_atual, ator_atual, tenant_atual;
