"""The product spread over machines, and killed. Every server here is started by its test."""

import contextlib
import hashlib
import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import httpx
import psycopg

from govprecos.operacao.backup import archive
from govprecos.operacao.supervisor import LOCK
from govprecos.postgres import lifetime
from govprecos.postgres.server import Server
from tests.support.cast import PASSWORD
from tests.support.main_job import final_documents, links, research_pens, submit, verifies
from tests.support.pdf import pdf_text
from tests.support.product import clean_environment, govprecos, processes, running, wait_for
from tests.support.servers import external_postgres, replica_of, s3_server, service

KEY = "a key that every machine of the installation shares"


def succeeds(*arguments, env):
    result = govprecos(*arguments, env=env)
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_two_web_servers_two_workers_a_replica_and_a_bucket_complete_a_research(
    backup, tmp_path, monkeypatch
):
    with contextlib.ExitStack() as stack:
        primary = stack.enter_context(external_postgres())
        variables, bucket = stack.enter_context(s3_server(monkeypatch))
        variables |= {"DATABASE_URL": primary.url(), "SECRET_KEY": KEY, "LOG_DETALHADO": "1"}
        folders = (tmp_path / f"maquina{n}" for n in count())

        def machine():
            return clean_environment(GOVPRECOS_DADOS=next(folders), **variables)

        succeeds("restaurar", backup.path, env=machine())
        replica = stack.enter_context(replica_of(primary))
        variables["DATABASE_REPLICA_URL"] = replica.url()
        commands = ("servir", "servir", "trabalhar", "trabalhar")
        first, second, *_ = services = [stack.enter_context(service(c, machine())) for c in commands]
        wait_for(lambda: first.health() and second.health().get("fila", {}).get("trabalhadores") == 2)
        wait_for(lambda: first.health()["replica"]["ok"])

        first.log_in(backup.cast.admin.email, PASSWORD)
        second.http.cookies = first.http.cookies
        projeto = research_pens(first, second)
        submit(first, second, f"{projeto}finalizar/")
        report, _ = wait_for(lambda: final_documents(second, projeto))
        assert "Aquisição de canetas" in pdf_text(report)
        assert verifies(first, report)

        assert report in [stored.get()["Body"].read() for stored in bucket.objects.all()]
        assert list(tmp_path.glob("maquina*/arquivos")) == []
        assert "FROM itens_licitacao" in replica.log
        assert not any(table in replica.log for table in ("projetos", "usuarios", "busca_sinonimos", "ERROR"))

        wait_for(lambda: second.health()["replica"]["ok"])
        replica.stop()
        assert len(links(second.http.get("/precos/", params={"q": "caneta"}), r"/precos/item/[\w-]+/")) == 6
        assert (second.health()["status"], second.health()["replica"]) == ("degradado", {"ok": False})

        succeeds("backup", tmp_path / "outra.zip", env=machine())
        with archive.reading(tmp_path / "outra.zip") as copy:
            assert hashlib.sha256(report).hexdigest() in copy.files.values()

        first.http.get(f"/verificar/{backup.document.codigo}/")
        output = "".join(each.output for each in services)
        assert "/verificar/<str:codigo>/" in [json.loads(line).get("route") for line in output.splitlines()]
        assert not any(
            secret in output for secret in (KEY, PASSWORD, primary.password, backup.document.codigo)
        )


def kill_worker_during_report(product, database, projeto):
    """The lock holds the report between the storing of its file and the recording of its row."""
    blocked = "SELECT 1 FROM pg_locks WHERE relation = 'relatorios'::regclass AND NOT granted"
    with psycopg.connect(database.conninfo()) as holder:
        holder.execute("LOCK relatorios IN SHARE MODE")
        submit(product, product, f"{projeto}finalizar/")
        wait_for(lambda: holder.execute(blocked).fetchone())
        os.kill(product.child("trabalhar"), signal.SIGKILL)
        # Spares the test the silence after which a worker counts as dead.
        holder.execute("UPDATE procrastinate_workers SET last_heartbeat = now() - interval '1 minute'")


def kill_everything_during_writes(product, database, projeto):
    """Returns the items that the product said it had added."""
    acknowledged = []

    def write():
        for nome in (f"Item {n}" for n in range(2000)):
            try:
                product.post(projeto, nome=nome, quantidade="1", unidade_medida="UN").raise_for_status()
            except httpx.HTTPError:
                return
            acknowledged.append(nome)

    with ThreadPoolExecutor() as pool:
        writer = pool.submit(write)
        wait_for(lambda: len(acknowledged) >= 10 or writer.done())
        postmaster = lifetime.server_pid(database.folder)
        groups = {product.child("servir"), product.child("trabalhar")}
        postgres = [postmaster, *(pid for pid, parent, _, _ in processes() if parent == postmaster)]
        ours = [product.process.pid, *(pid for pid, _, group, _ in processes() if group in groups)]
        for pid in (*postgres, *ours):
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
    wait_for(lambda: not lifetime.is_locked(database.data_dir / LOCK))
    return acknowledged


def test_after_kill_9_of_the_worker_and_of_postgresql_a_restart_loses_nothing(backup, tmp_path):
    environment, database = clean_environment(GOVPRECOS_DADOS=tmp_path / "dados"), Server(tmp_path / "dados")
    succeeds("restaurar", backup.path, env=environment)
    with running(env=environment) as product:
        product.log_in(backup.cast.admin.email, PASSWORD)
        pesquisa = research_pens(product, product)
        kill_worker_during_report(product, database, pesquisa)
        wait_for(lambda: final_documents(product, pesquisa))
        lista = product.post("/projetos/novo/", nome="Lista longa").url.path
        acknowledged = kill_everything_during_writes(product, database, lista)
        cookies = product.http.cookies

    with running(env=environment) as product, psycopg.connect(database.conninfo()) as session:
        assert "automatic recovery in progress" in database.log.read_text()
        session.execute("SET app.plataforma = on")
        stored = {nome for (nome,) in session.execute("SELECT nome FROM projeto_itens")}
        assert len(acknowledged) >= 10
        assert stored >= set(acknowledged)

        product.http.cookies = cookies
        assert all(verifies(product, content) for content in final_documents(product, pesquisa))
        last_jobs = "SELECT status FROM tarefas ORDER BY criado_em DESC LIMIT 2"
        wait_for(lambda: session.execute(last_jobs).fetchall() == [("concluida",)] * 2)
        audit = json.loads(succeeds("auditar", "--json", env=environment))
        assert (audit["divergencias"], audit["conferidas"] > len(acknowledged)) == (0, True)
