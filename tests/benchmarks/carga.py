"""Many people at work, alone and then beside an import and a report. docs/benchmarks.md gives the method.

python -m tests.benchmarks.carga [--precos 1000000] [--orgaos 10] [--pessoas 5] [--segundos 90] [--pausa 3]
"""

import argparse
import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from tests.benchmarks import importacao, precisao
from tests.benchmarks.busca import REAL_DATA, p95
from tests.benchmarks.maquina import medidor_de_roubo
from tests.benchmarks.relatorio import make_finalizado
from tests.support.database import temporary_database
from tests.support.product import GOVPRECOS, govprecos, running, wait_for

MAX_RATIO = 3
ROWS_A_SECOND = 7000  # more than the import beside the users gets through, so that it outlasts them


def importar(arquivo):
    command = [*GOVPRECOS, "importar_precos", arquivo, "--json"]
    # In a session of its own, as under the worker or a scheduler, and not in that of the load's client.
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True
    )


def novas(importacao_em_curso):
    return json.loads(importacao_em_curso.communicate()[0])["novas"]


def expediente(navegadores, segundos, pausa):
    from tests.benchmarks.usuarios import Registro

    registro, roubado = Registro(), medidor_de_roubo()
    with ThreadPoolExecutor(len(navegadores)) as todos:
        list(todos.map(lambda navegador: navegador.trabalhar(registro, segundos, pausa), navegadores))
    registro.roubado = roubado()
    return registro


def com_importacao_e_relatorio(navegadores, admin, projeto_id, arquivo, options):
    """Returns the users' record and what went wrong beside them."""
    from govprecos.documentos.tasks import solicitar
    from govprecos.projetos.models import Projeto
    from tenants.context import acting_as

    def relida():
        with acting_as(admin):
            tarefa.refresh_from_db()
        return tarefa

    linhas = ROWS_A_SECOND * options.segundos
    importacao.generate(arquivo, linhas, first=options.precos)
    with acting_as(admin):
        tarefa = solicitar(admin, "relatorio_de_precos", Projeto.objects.get(pk=projeto_id))
    inicio, processo = time.monotonic(), importar(arquivo)
    registro = expediente(navegadores, options.segundos, options.pausa)
    checks = {
        "the import ran throughout": processo.poll() is None,
        "the report ran throughout": relida().pendente,
        f"the import stored its {linhas:,} rows": novas(processo) == linhas,
    }
    wait_for(lambda: not relida().pendente)
    checks[f"the report was issued, both within {time.monotonic() - inicio:.0f} s"] = (
        tarefa.status == "concluida"
    )
    return registro, checks


def conferir(registros):
    from govprecos.projetos.models import ItemFonte
    from inspecoes.models import ItemVerificacao
    from tenants.context import platform_access

    vinculos, respostas = (
        sum(r.quantos(ato) for r in registros) for ato in ("link a price", "answer an item")
    )
    with platform_access():
        fontes = ItemFonte.objects.filter(projeto_item__projeto__nome__startswith="Compras de").count()
        conformes = ItemVerificacao.objects.filter(status="conforme").count()
    falhas = [falha for registro in registros for falha in registro.falhas]
    auditoria = json.loads(govprecos("auditar", "--json", env=os.environ).stdout.splitlines()[-1])
    return {
        f"no error and no row of another órgão {falhas[:3] or ''}": not falhas,
        f"{vinculos} links and {respostas} answers stored": 0 < vinculos == fontes
        and 0 < respostas == conformes,
        "auditar finds nothing": auditoria["divergencias"] == 0,
    }


def mostrar(antes, disputando, depois):
    def tempos(registro, ato):
        return [ms for nome, ms in registro.tempos if ato in (nome, "all")]

    print(f"{'Milliseconds':<24}{'alone, before':>25}{'with import and report':>25}{'alone, after':>25}")
    print(f"{'':<24}" + f"{'requests':>10}{'median':>8}{'p95':>7}" * 3)
    for ato in [*sorted({nome for nome, _ in antes.tempos}), "all"]:
        fases = [tempos(registro, ato) for registro in (antes, disputando, depois)]
        if min(map(len, fases)) > 1:
            print(f"{ato:<24}" + "".join(f"{len(t):>10}{median(t):>8.0f}{p95(t):>7.0f}" for t in fases))
    print(f"{'stolen by the host':<24}" + "".join(f"{r.roubado:>25.0%}" for r in (antes, disputando, depois)))
    vezes = p95(fases[1]) / min(p95(fases[0]), p95(fases[2]))
    return {
        f"p95 is {vezes:.2f} times that of the quicker phase alone (target {MAX_RATIO})": vezes <= MAX_RATIO
    }


def assentar():
    """Ends the work that an import leaves behind, which would slow a phase that is meant to be quiet."""
    from tests.support.sql import sql

    sql("VACUUM ANALYZE")
    os.sync()


def medir(pasta, options):
    from tests.benchmarks.usuarios import Navegador, make_orgao
    from tests.support.sql import sql

    arquivo = pasta / "precos.csv"
    importacao.generate(arquivo, options.precos)
    assert novas(importar(arquivo)) == options.precos
    consultas = [*precisao.consultas_de_referencia(REAL_DATA), *precisao.consultas_proprias(reservadas=False)]
    textos = [consulta.texto for consulta in consultas]
    orgaos = [make_orgao(numero, options.pessoas, textos) for numero in range(options.orgaos)]
    admin, pessoas = orgaos[0][0], [pessoa for _, suas in orgaos for pessoa in suas]
    projeto_id = make_finalizado(admin, options.itens)
    sql("DELETE FROM procrastinate_jobs")  # finalising queued a report, which must not run in the quiet phase
    assentar()
    with running() as product:
        navegadores = [
            Navegador(product.url, pessoa, pessoas[n - options.pessoas], textos, n)
            for n, pessoa in enumerate(pessoas)
        ]
        for navegador in navegadores:
            navegador.entrar()
        aquecimento = expediente(navegadores, 30, options.pausa)
        assert not sql("SELECT task_name FROM procrastinate_jobs WHERE status = 'doing'")
        antes = expediente(navegadores, options.segundos, options.pausa)
        disputando, checks = com_importacao_e_relatorio(navegadores, admin, projeto_id, arquivo, options)
        assentar()
        depois = expediente(navegadores, options.segundos, options.pausa)
        checks["the server logged no error"] = '"ERROR"' not in product.output
    print(f"{len(pessoas)} people of {options.orgaos} órgãos on {options.precos:,} prices")
    return mostrar(antes, disputando, depois) | checks | conferir([aquecimento, antes, disputando, depois])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--precos", type=int, default=10**6)
    parser.add_argument("--orgaos", type=int, default=10)
    parser.add_argument("--pessoas", type=int, default=5, help="of each órgão")
    parser.add_argument("--itens", type=int, default=1000, help="of the report")
    parser.add_argument("--segundos", type=int, default=90, help="of each phase")
    parser.add_argument("--pausa", type=float, default=3, help="mean seconds between one person's acts")
    options = parser.parse_args()
    with temporary_database() as pasta:
        checks = medir(pasta, options)
    for texto, passou in checks.items():
        print("ok    " if passou else "FAILED", texto)
    sys.exit(not all(checks.values()))


if __name__ == "__main__":
    main()
