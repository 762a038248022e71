"""The super-admins' view of all órgãos. AccessMiddleware keeps everyone else out."""

from typing import Any

from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django import forms
from django.contrib import admin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html_join
from django_otp.plugins.otp_totp.models import TOTPDevice
from procrastinate.contrib.django.models import ProcrastinateJob

from tenants import formatting
from tenants.models import Assinatura, Plano, Transicao, Usuario
from tenants.models.plano import FREE_TRIAL
from tenants.people import password_link
from tenants.states import STALE, timeline, transition

admin.site.site_header = admin.site.site_title = "GovPreços"
admin.site.index_title = "Administração da plataforma"
admin.site.enable_nav_sidebar = False  # beside the filters, it left no room for a list's columns
# The libraries' own pages are in English, and about their plumbing.
admin.site.unregister([Group, TOTPDevice, AccessAttempt, AccessFailureLog, AccessLog, ProcrastinateJob])


class NeverDeleted(admin.ModelAdmin[Any]):
    def has_delete_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False


@admin.register(Usuario)
class UsuarioAdmin(NeverDeleted):
    fields = ["tenant", "nome", "email", "cargo", "matricula", "perfil", "ativo", "super_admin"]
    list_display = ["nome", "email", "tenant", "perfil_no_orgao", "ativo", "super_admin"]
    ordering = ["nome"]
    list_filter = ["ativo", "perfil", "super_admin"]
    list_select_related = ["tenant"]
    search_fields = ["nome", "email", "tenant__nome"]
    autocomplete_fields = ["tenant"]
    actions = ["link_de_senha"]

    def get_readonly_fields(self, request: HttpRequest, obj: object = None) -> list[str]:
        if obj == request.user:  # nobody locks themselves out
            return ["tenant", "ativo", "super_admin"]
        # The órgão's records point at the user, who therefore cannot move to another.
        return ["tenant"] if obj else []

    @admin.display(description="perfil", ordering="perfil")
    def perfil_no_orgao(self, user: Usuario) -> str | None:
        return user.get_perfil_display() if user.tenant_id else None

    def save_model(self, request: HttpRequest, obj: Usuario, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            self.link_de_senha(request, Usuario.objects.filter(pk=obj.pk))

    @admin.action(description="Gerar link para escolher a senha")
    def link_de_senha(self, request: HttpRequest, users: QuerySet[Usuario]) -> None:
        for user in users:
            self.message_user(request, f"Envie a {user.email}: {password_link(user)}")


@admin.register(Plano)
class PlanoAdmin(admin.ModelAdmin[Plano]):
    limites = ("max_usuarios", "max_projetos_abertos", "max_obras_abertas")
    list_display = ["nome", "id", *limites]
    fieldsets = [
        (None, {"fields": ["nome", "id"]}),
        ("Limites", {"fields": limites, "description": "Em branco, não há limite."}),
    ]

    def has_delete_permission(self, request: HttpRequest, obj: Plano | None = None) -> bool:
        return obj is None or obj.pk != FREE_TRIAL

    def get_readonly_fields(self, request: HttpRequest, obj: object = None) -> list[str]:
        return ["id"] if obj else []


class AssinaturaForm(forms.ModelForm[Assinatura]):
    para = forms.ChoiceField(label="Mudar a situação", required=False)
    motivo = forms.CharField(label="Motivo da mudança", required=False, max_length=2000)
    versao = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        new = self.instance._state.adding
        status = Assinatura.Status.TRIALING if new else self.instance.status
        self.moves = {move.para: move for move in Transicao.objects.filter(maquina="assinaturas", de=status)}
        choices = [("", "Manter"), *((para, move.rotulo) for para, move in self.moves.items())]
        self.fields["para"].choices = choices  # type: ignore[attr-defined]
        self.initial["versao"] = None if new else self.instance.version

    def clean(self) -> None:
        super().clean()
        move = self.moves.get(self.cleaned_data.get("para", ""))
        if move and move.exige_motivo and not self.cleaned_data.get("motivo"):
            self.add_error("motivo", "Informe o motivo.")
        if self.cleaned_data.get("versao") != self.initial["versao"]:
            self.data = {**{key: self.data[key] for key in self.data}, "versao": self.initial["versao"]}
            self.add_error(None, STALE)


@admin.register(Assinatura)
class AssinaturaAdmin(NeverDeleted):
    form = AssinaturaForm
    fields = ["tenant", "plano", "valida_ate", "para", "motivo", "versao", "historico"]
    list_display = ["tenant", "plano", "status", "valida_ate"]
    list_filter = ["status", "plano"]
    list_select_related = ["tenant", "plano"]
    search_fields = ["tenant__nome"]
    autocomplete_fields = ["tenant"]

    def get_readonly_fields(self, request: HttpRequest, obj: object = None) -> list[str]:
        return ["historico", "tenant"] if obj else ["historico"]

    @admin.display(description="Histórico")
    def historico(self, assinatura: Assinatura) -> str:
        steps = ((formatting.moment(s.quando), s.estado, s.motivo) for s in timeline(assinatura))
        return format_html_join("", "<p>{}: <b>{}</b> {}</p>", steps) or "Começa em avaliação."

    def save_model(self, request: HttpRequest, obj: Assinatura, form: Any, change: bool) -> None:
        obj.save()
        if para := form.cleaned_data["para"]:
            transition(obj, para, motivo=form.cleaned_data["motivo"])
