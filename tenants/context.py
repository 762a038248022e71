"""Tells the database who is acting. Its row policies read these transaction-local settings.

Outside these context managers no tenant is set, and tenant tables have no rows.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import astuple, dataclass
from typing import Protocol
from uuid import UUID

from django.db import connection, transaction
from psycopg.pq import TransactionStatus


class Actor(Protocol):
    @property
    def id(self) -> UUID: ...
    @property
    def tenant_id(self) -> UUID | None: ...


@dataclass(frozen=True)
class _Scope:
    tenant: UUID | None = None
    actor: UUID | None = None
    login: str | None = None
    token: str | None = None
    platform: str | None = None
    visitor: str | None = None


_SET_SCOPE = """
    SELECT set_config('app.tenant_id', %s, true), set_config('app.usuario_id', %s, true),
           set_config('app.login', %s, true), set_config('app.token', %s, true),
           set_config('app.plataforma', %s, true), set_config('app.visitante', %s, true)
"""
_NOBODY = _Scope()
_current: ContextVar[_Scope] = ContextVar("scope", default=_NOBODY)


def current_tenant_id() -> UUID | None:
    return _current.get().tenant


def acting_as(actor: Actor) -> AbstractContextManager[None]:
    """A transaction in which `actor` sees and writes the rows of their own órgão."""
    return _enter(_Scope(tenant=actor.tenant_id, actor=actor.id))


def within_tenant(tenant_id: UUID | None, *, visitor: str | None = None) -> AbstractContextManager[None]:
    """A transaction in one órgão with no user: scheduled work, or a `visitor` (the audit trail's name)."""
    return _enter(_Scope(tenant=tenant_id, visitor=visitor))


def login_lookup(email_or_id: str) -> AbstractContextManager[None]:
    """Past the policies: read one user and their órgão, before anyone is logged in."""
    return _enter(_Scope(login=email_or_id))


def token_lookup(token: str) -> AbstractContextManager[None]:
    """Past the policies: read the row that an unguessable token names (`token_atual()` in SQL)."""
    return _enter(_Scope(token=token))


def platform_access(actor: Actor | None = None) -> AbstractContextManager[None]:
    """Past the policies: every órgão. For super-admins, first set-up and maintenance."""
    return _enter(_Scope(actor=actor.id if actor else None, platform="on"))


@contextmanager
def _enter(scope: _Scope) -> Iterator[None]:
    outer, nested = _current.get(), connection.in_atomic_block
    changes = scope != outer or not nested
    reset = _current.set(scope)
    try:
        with transaction.atomic():
            if changes:
                _apply(scope)
            yield
            # A rollback undoes the settings by itself, but releasing a savepoint keeps them.
            if changes and nested and not _failed():
                _apply(outer)
    finally:
        _current.reset(reset)


def _apply(scope: _Scope) -> None:
    with connection.cursor() as cursor:
        cursor.execute(_SET_SCOPE, [str(value or "") for value in astuple(scope)])


def _failed() -> bool:
    status = connection.connection.info.transaction_status
    return bool(connection.needs_rollback or status == TransactionStatus.INERROR)
