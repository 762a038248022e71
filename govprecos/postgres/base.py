"""Django's PostgreSQL backend, starting the embedded server when a connection needs it."""

from typing import Any

import psycopg
from django.db.backends.postgresql import base

from govprecos import priority
from govprecos.postgres.lifetime import server_pid
from govprecos.postgres.server import Server


class DatabaseWrapper(base.DatabaseWrapper):
    @property
    def server(self) -> Server:
        return Server(**self.settings_dict["EMBEDDED"])

    def get_connection_params(self) -> dict[str, Any]:
        # The job worker asks for the parameters and connects by itself, so the server starts here.
        if not self.server.held:
            self.server.start()
        return super().get_connection_params()

    def get_new_connection(self, conn_params: Any) -> Any:
        try:
            connection = super().get_new_connection(conn_params)
        except psycopg.OperationalError:
            self.server.start()  # it may have been killed since the last connection
            connection = super().get_new_connection(conn_params)
        priority.share_with(connection.info.backend_pid, parent=server_pid(self.server.folder))
        return connection
