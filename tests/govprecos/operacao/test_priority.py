import os
import subprocess

import psycopg

from govprecos import priority
from govprecos.postgres.server import Server
from tests.support.product import GOVPRECOS, clean_environment, wait_for


def niceness(pid):
    return os.getpriority(os.PRIO_PROCESS, pid)


def test_a_background_command_and_its_database_process_yield_and_others_do_not(backup, tmp_path):
    server, environment = Server(tmp_path / "dados"), clean_environment(GOVPRECOS_DADOS=tmp_path / "dados")
    subprocess.run([*GOVPRECOS, "restaurar", backup.path], env=environment, check=True, capture_output=True)
    server.start()
    waiting = "SELECT pid FROM pg_locks WHERE relation = 'itens_licitacao'::regclass AND NOT granted"
    try:
        with psycopg.connect(server.conninfo()) as holder:
            holder.execute("LOCK itens_licitacao")
            command = subprocess.Popen([*GOVPRECOS, "reindexar_busca"], env=environment)
            (backend,) = wait_for(lambda: holder.execute(waiting).fetchone())
            assert niceness(command.pid) == niceness(backend) == max(priority.NICENESS, niceness(0))
            assert niceness(holder.info.backend_pid) == niceness(0)
        assert command.wait() == 0
    finally:
        server.stop()
