"""The órgãos and their audit trail, for super-admins, with the fields and words of the other pages."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.text import capfirst

from govprecos.gestao.tabelas import nome_da_tabela
from govprecos.gestao.trilha import atos, com_texto
from govprecos.web.forms import CnpjField
from tenants import formatting
from tenants.admin import NeverDeleted
from tenants.identifiers import bare
from tenants.models import Auditoria, Perfil, Tenant

_RESUMO = ("quando", "tenant", "ator_nome", "operacao", "o_que")


class OrgaoForm(forms.ModelForm[Tenant]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "cnpj" in self.fields:
            self.fields["cnpj"] = CnpjField(label="CNPJ")


@admin.register(Tenant)
class TenantAdmin(NeverDeleted):
    form = OrgaoForm
    list_display = ["nome", "cnpj_pontuado", "tipo", "uf", "ativo", "demonstracao"]
    list_filter = ["ativo", "tipo", "uf"]
    search_fields = ["nome", "cnpj"]
    ordering = ["nome"]

    @admin.display(description="CNPJ", ordering="cnpj")
    def cnpj_pontuado(self, orgao: Tenant) -> str:
        return formatting.cnpj(orgao.cnpj)

    def get_readonly_fields(self, request: HttpRequest, obj: Tenant | None = None) -> list[str]:
        # The demonstration's CNPJ is invalid on purpose, and would fail every save.
        return ["cnpj"] if obj and obj.demonstracao else []

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Tenant], search_term: str
    ) -> tuple[QuerySet[Tenant], bool]:
        by_name, repeats = super().get_search_results(request, queryset, search_term)
        return by_name | queryset.filter(cnpj=bare(search_term)), repeats

    def response_add(
        self, request: HttpRequest, obj: Tenant, post_url_continue: str | None = None
    ) -> HttpResponse:
        """Nobody can enter an órgão until it has an admin, so that form comes next."""
        if "_save" not in request.POST or "_popup" in request.POST:
            return super().response_add(request, obj, post_url_continue)
        self.message_user(request, "Órgão cadastrado. Agora cadastre quem vai administrá-lo.")
        return redirect(
            reverse("admin:tenants_usuario_add", query={"tenant": obj.pk, "perfil": Perfil.ADMIN})
        )


@admin.register(Auditoria)
class AuditoriaAdmin(NeverDeleted):
    list_display = _RESUMO
    fields = (*_RESUMO, "registro_id", "mudancas")
    list_select_related = ["tenant"]
    search_fields = ["=registro_id", "ator_nome", "tenant__nome"]
    search_help_text = "Pelo nome da pessoa ou do órgão."
    show_full_result_count = False

    @admin.display(description="quando", ordering="criado_em")
    def quando(self, linha: Auditoria) -> str:
        return formatting.moment(linha.criado_em)

    @admin.display(description="o quê")
    def o_que(self, linha: Auditoria) -> str:
        return capfirst(nome_da_tabela(linha.tabela))

    @admin.display(description="mudanças")
    def mudancas(self, linha: Auditoria) -> str:
        (ato,) = atos(list(com_texto(Auditoria.objects.filter(pk=linha.pk))))
        campos = ((capfirst(m.campo), m.antes or "(vazio)", m.depois or "(vazio)") for m in ato.mudancas)
        return format_html_join("", "<div>{}: {} → {}</div>", campos)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False
