from django.db import models

from tenants.models.base import BaseModel
from tenants.models.estados import StateMachineModel
from tenants.schema import EnumField

FREE_TRIAL = "free_trial"


class Plano(models.Model):
    """An empty limit is no limit. Made in SQL together with its `free_trial` row, which is permanent."""

    id = models.SlugField("código", primary_key=True)
    nome = models.CharField(max_length=100)
    max_usuarios = models.PositiveIntegerField("máximo de usuários ativos", null=True, blank=True)
    max_projetos_abertos = models.PositiveIntegerField("máximo de pesquisas abertas", null=True, blank=True)
    max_obras_abertas = models.PositiveIntegerField("máximo de obras abertas", null=True, blank=True)

    class Meta:
        db_table = "planos"
        managed = False

    def __str__(self) -> str:
        return self.nome


class Assinatura(StateMachineModel):
    class Status(models.TextChoices):
        TRIALING = "trialing", "Em avaliação"
        ACTIVE = "active", "Ativa"
        PAST_DUE = "past_due", "Em atraso"
        CANCELED = "canceled", "Cancelada"
        EXPIRED = "expired", "Vencida"

    tenant = models.ForeignKey("tenants.Tenant", models.PROTECT, related_name="+", verbose_name="órgão")
    plano = models.ForeignKey(Plano, models.PROTECT, related_name="+", db_constraint=False)
    status = EnumField("situação", enum="status_assinatura", choices=Status, db_default="trialing")
    valida_ate = models.DateField("válida até", null=True, blank=True)
    ativada_em = models.DateTimeField("ativada em", null=True, editable=False)
    encerrada_em = models.DateTimeField("encerrada em", null=True, editable=False)

    derived_fields = (*StateMachineModel.derived_fields, "ativada_em", "encerrada_em")

    class Meta:
        db_table = "assinaturas"

    def __str__(self) -> str:
        return f"{self.tenant}: {self.plano}"


class Profile(BaseModel):
    """Created by `handle_new_user()`, with the user's own id."""

    tenant = models.ForeignKey("tenants.Tenant", models.PROTECT, null=True, related_name="+")
    usuario = models.OneToOneField("tenants.Usuario", models.CASCADE, related_name="profile")
    nome = models.TextField(db_default="")
    organizacao = models.CharField("organização", max_length=500, blank=True, db_default="")
    setor = models.CharField(max_length=200, blank=True, db_default="")
    whatsapp = models.CharField("WhatsApp", max_length=20, blank=True, db_default="")
    consentimento_whatsapp = models.BooleanField("aceito ser contatado pelo WhatsApp", db_default=False)
    consentimento_em = models.DateTimeField("consentimento em", null=True)
    context_data = models.JSONField("preferências", db_default={})
    plan_type = models.ForeignKey(
        Plano,
        models.PROTECT,
        db_column="plan_type",
        db_default=FREE_TRIAL,
        related_name="+",
        db_constraint=False,
    )

    derived_fields = ("nome", "consentimento_em", "plan_type")

    class Meta:
        db_table = "profiles"
        verbose_name = "dados de contato"
        constraints = [
            models.CheckConstraint(
                name="profiles_consentimento_tem_numero",
                condition=models.Q(consentimento_whatsapp=False) | ~models.Q(whatsapp=""),
                violation_error_message="Informe o número para aceitar o contato pelo WhatsApp.",
            )
        ]

    def __str__(self) -> str:
        return self.nome
