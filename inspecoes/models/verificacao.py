"""The rules of these tables are in `sql/0003_verificacoes.sql`."""

from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.urls import reverse
from django.utils import timezone

from inspecoes.models.obra import Obra, Unidade
from inspecoes.models.servico import ItemServico, RevisaoServico, Servico
from tenants.context import current_tenant_id
from tenants.formatting import count
from tenants.models import Tenant, TenantModel
from tenants.schema import EnumField


class StatusVerificacao(models.TextChoices):
    PENDENTE = "pendente", "Pendente"
    EM_ANDAMENTO = "em_andamento", "Em andamento"
    COM_PENDENCIAS = "verificado_com_pendencias", "Verificado com pendências"
    FINALIZADA = "verificacao_finalizada", "Verificação finalizada"


class StatusItem(models.TextChoices):
    NAO_VERIFICADO = "nao_verificado", "Não verificado"
    CONFORME = "conforme", "Conforme"
    NAO_CONFORME = "nao_conforme", "Não conforme"
    EXCECAO = "excecao", "Não se aplica"


class Reinspecao(models.TextChoices):
    CONFORME = "conforme_apos_reinspecao", "Conforme após reinspeção"
    RETRABALHO = "retrabalho", "Retrabalho aceito"
    CONCESSAO = "aprovado_com_concessao", "Aprovado com concessão"
    REPROVADO = "reprovado_apos_retrabalho", "Reprovado após retrabalho"


class Ato(models.TextChoices):
    RESPOSTA = "resposta", "Verificação"
    REINSPECAO = "reinspecao", "Reinspeção"
    CORRECAO = "correcao", "Correção"


class Origem(models.TextChoices):
    FICHA = "ficha", "na ficha"
    LOTE = "lote", "em lote"
    IMPORTACAO = "importacao", "por importação"
    CAMPO = "campo", "no modo de campo"


NC_ABERTA = Q(status=StatusItem.NAO_CONFORME) & (
    Q(status_reinspecao__isnull=True) | Q(status_reinspecao=Reinspecao.REPROVADO)
)


def _tenant_do_pai() -> "models.ForeignKey[Tenant, Tenant]":
    """The key to the parent row already proves the órgão, and a bulk write would pay 10,000 more checks."""
    return models.ForeignKey(
        Tenant,
        models.DO_NOTHING,
        default=current_tenant_id,
        editable=False,
        related_name="+",
        db_constraint=False,
        db_index=False,
    )


class Verificacao(TenantModel):
    """One cell of the matrix. It exists from its first answer on."""

    obra = models.ForeignKey(Obra, models.PROTECT, related_name="verificacoes", db_index=False)
    unidade = models.ForeignKey(Unidade, models.PROTECT, related_name="verificacoes", db_index=False)
    servico = models.ForeignKey(Servico, models.PROTECT, related_name="verificacoes")
    revisao = models.ForeignKey(RevisaoServico, models.PROTECT, related_name="verificacoes")
    status = EnumField(enum="status_verificacao", choices=StatusVerificacao, db_default="pendente")
    total_itens = models.IntegerField(db_default=0)
    itens_conformes = models.IntegerField(db_default=0)
    itens_nc = models.IntegerField(db_default=0)
    itens_excecao = models.IntegerField(db_default=0)
    itens_finalizados = models.IntegerField(db_default=0)

    derived_fields = (
        "status",
        "total_itens",
        "itens_conformes",
        "itens_nc",
        "itens_excecao",
        "itens_finalizados",
    )

    class Meta:
        db_table = "verificacoes"
        verbose_name = "verificação"
        verbose_name_plural = "verificações"
        constraints = [
            models.UniqueConstraint(fields=["unidade", "servico"], name="verificacoes_celula_unica")
        ]
        indexes = [models.Index(fields=["obra", "servico"], name="idx_verificacoes_obra")]

    def get_absolute_url(self) -> str:
        return reverse("inspecoes:ficha", args=[self.obra_id, self.unidade_id, self.servico_id])


class Resposta(models.Model):
    """Where an item stands, or stood after one act."""

    status = EnumField(
        enum="status_item", choices=StatusItem, db_default="nao_verificado", default="nao_verificado"
    )
    status_reinspecao = EnumField(enum="status_reinspecao", choices=Reinspecao, null=True)
    observacao = models.TextField(db_default="", default="")
    prazo = models.DateField(null=True)

    class Meta:
        abstract = True

    @property
    def aberta(self) -> bool:
        return self.status == StatusItem.NAO_CONFORME and self.status_reinspecao in (
            None,
            Reinspecao.REPROVADO,
        )

    @property
    def situacao(self) -> str:
        return (
            Reinspecao(self.status_reinspecao).label
            if self.status_reinspecao
            else StatusItem(self.status).label
        )


class ItemVerificacao(Resposta, TenantModel):
    """An item of the checklist or, with no `item_servico`, one that the inspector added on the spot."""

    tenant = _tenant_do_pai()
    verificacao = models.ForeignKey(Verificacao, models.PROTECT, related_name="itens", db_index=False)
    # Checked once a statement by conferir_itens_da_revisao(); a revision in use never loses an item.
    item_servico = models.ForeignKey(
        ItemServico, models.DO_NOTHING, null=True, related_name="+", db_constraint=False, db_index=False
    )
    descricao_avulsa = models.TextField(db_default="", default="")
    verificado_em = models.DateTimeField(null=True)
    verificado_por = models.TextField(null=True)
    observacao_reinspecao = models.TextField(db_default="", default="")
    reinspecionado_em = models.DateTimeField(null=True)
    reinspecionado_por = models.TextField(null=True)
    ciclos_reinspecao = models.IntegerField(db_default=0, default=0)

    derived_fields = ("ciclos_reinspecao",)

    class Meta:
        db_table = "itens_verificacao"
        constraints = [
            models.UniqueConstraint(fields=["verificacao", "item_servico"], name="itens_verificacao_unico"),
            models.CheckConstraint(
                name="itens_verificacao_tem_texto",
                condition=Q(item_servico__isnull=False) | ~Q(descricao_avulsa=""),
            ),
            models.CheckConstraint(
                name="itens_verificacao_reinspecao_so_em_nc",
                condition=Q(status_reinspecao__isnull=True) | Q(status="nao_conforme"),
            ),
        ]
        indexes = [
            models.Index(
                fields=["verificacao"], condition=Q(status="nao_conforme"), name="idx_itens_verificacao_nc"
            )
        ]

    @property
    def descricao(self) -> str:
        return self.item_servico.descricao if self.item_servico else self.descricao_avulsa

    @property
    def chave(self) -> str:
        """How a page names the item, also before its verificação exists."""
        return str(self.item_servico_id or self.pk)

    @property
    def respondido(self) -> bool:
        return self.status != StatusItem.NAO_VERIFICADO

    @property
    def vencida(self) -> bool:
        return self.aberta and self.prazo is not None and self.prazo < timezone.localdate()

    @property
    def dias_aberta(self) -> int:
        """Calendar days from the NC to its closing, or to today."""
        fim = None if self.aberta else self.reinspecionado_em
        return (timezone.localdate(fim) - timezone.localdate(self.verificado_em)).days

    @property
    def idade(self) -> str:
        """`dias_aberta` in the words that follow "aberta" or "encerrada"."""
        if not self.dias_aberta:
            return "hoje" if self.aberta else "no mesmo dia"
        return f"{'há' if self.aberta else 'após'} {count(self.dias_aberta, 'dia', 'dias')}"

    @property
    def tom(self) -> str:
        if self.aberta:
            return "danger"
        if self.status_reinspecao == Reinspecao.CONCESSAO:
            return "warn"
        return "ok" if self.status in (StatusItem.CONFORME, StatusItem.NAO_CONFORME) else ""

    @property
    def visto(self) -> str:
        """The state that a form showed, so that an act on a stale page is refused."""
        return f"{self.status}.{self.status_reinspecao or ''}.{self.ciclos_reinspecao}"


class HistoricoItem(Resposta):
    """Every answer, reinspection and correction. Append-only, and written by a trigger alone."""

    id = models.BigAutoField(primary_key=True)
    tenant = _tenant_do_pai()
    item = models.ForeignKey(ItemVerificacao, models.PROTECT, related_name="historico")
    ato = EnumField(enum="ato_inspecao", choices=Ato)
    origem = EnumField(enum="origem_ato", choices=Origem)
    motivo = models.TextField(db_default="")
    # What the writer declared: a file or a device has its own clock and its own inspector.
    ocorrido_em = models.DateTimeField()
    responsavel = models.TextField()
    # What the server saw.
    criado_em = models.DateTimeField(db_default=Now())
    ator_id = models.UUIDField(null=True)
    ator_nome = models.TextField(null=True)

    class Meta:
        db_table = "historico_itens"
        ordering = ["id"]
