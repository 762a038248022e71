"""Links that stand in for a login: first set-up, passwords, suppliers, contractors."""

import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import TypeVar
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.urls import reverse

from tenants.context import token_lookup, within_tenant
from tenants.formatting import BRASILIA
from tenants.models import LinkAcesso, TenantModel

Row = TypeVar("Row", bound=TenantModel)

# A supplier still fetches the receipt after the deadline, and a contractor's late fix is worth reporting.
GRACE = timedelta(days=30)


def public_url(route: str, secret: str) -> str:
    """The whole address, for an e-mail, a QR code or someone to copy."""
    return settings.GOVPRECOS_URL + reverse(route, args=[secret])


def expiry_after(deadline: date) -> datetime:
    return datetime.combine(deadline + GRACE, time.max, BRASILIA)


def issue_link(finalidade: str, tenant_id: UUID | None, objeto_id: UUID | None, expira_em: datetime) -> str:
    """Returns the token, which cannot be recovered later."""
    token = secrets.token_urlsafe(24)
    LinkAcesso.objects.create(
        tenant_id=tenant_id,
        finalidade=finalidade,
        objeto_id=objeto_id,
        token_hash=token_digest(token),
        expira_em=expira_em,
    )
    return token


def find_link(finalidade: str, token: str) -> LinkAcesso | None:
    """The link, while it is valid."""
    digest = token_digest(token)
    with token_lookup(digest):
        return LinkAcesso.objects.filter(
            finalidade=finalidade, token_hash=digest, revogado_em=None, expira_em__gt=Now()
        ).first()


@contextmanager
def following_link(finalidade: str, token: str, rows: QuerySet[Row], visitor: str) -> Iterator[Row | None]:
    """The row that a valid link of an active órgão names, with that órgão in force."""
    link = find_link(finalidade, token)
    if link is None or link.objeto_id is None:
        yield None
        return
    with within_tenant(link.tenant_id, visitor=f"{visitor}, pelo link"):
        yield rows.filter(tenant__ativo=True, pk=link.objeto_id).first()


def revoke_links(finalidade: str, objeto_id: UUID | None) -> int:
    """Returns how many were still open, so that only one of two racing uses wins."""
    links = LinkAcesso.objects.filter(finalidade=finalidade, objeto_id=objeto_id, revogado_em=None)
    return links.update(revogado_em=Now())


def token_digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
