"""A price research done over HTTP. Each function takes the web server that is to answer it."""

import re

from lxml import html


def links(response, pattern):
    return list(dict.fromkeys(re.findall(pattern, response.text)))


def submit(shown_by, sent_to, path):
    """Sends a form back as it was shown."""
    page = html.fromstring(shown_by.http.get(path).raise_for_status().text)
    (form,) = [form for form in page.forms if "version" in form.fields]
    return sent_to.post(path, **dict(form.form_values())).raise_for_status()


def research_pens(first, second):
    """From a new project to one that is ready to be finalised, changing server at each request."""
    projeto = first.post("/projetos/novo/", nome="Canetas", objeto="Aquisição de canetas").url.path
    page = second.post(projeto, nome="Caneta esferográfica azul", quantidade="10", unidade_medida="UN")
    (item,) = links(page, r'href="(/projetos/itens/[\w-]+/)"')
    precos = links(first.http.get("/precos/", params={"q": "caneta azul"}), r"/precos/item/([\w-]+)/")
    assert len(precos) == 6
    second.post(f"{item}vincular/", vincular=precos).raise_for_status()
    for path in links(first.http.get(f"{projeto}revisao/"), rf"{projeto}justificativas/[\w-]+/"):
        submit(second, first, path)
    return projeto


def final_documents(web, projeto):
    """The report and the workbook that finalising issues, once each; nothing until both are there."""
    paths = links(web.http.get(f"{projeto}documentos/"), r"/documentos/[\da-f-]{36}/")
    if len(paths) < 2:
        return None
    report, workbook = sorted(web.http.get(path).content for path in paths)
    assert (report[:4], workbook[:2]) == (b"%PDF", b"PK")
    return report, workbook


def verifies(web, content):
    """Whether the public page knows this file."""
    web.http.get("/verificar/")
    return "O arquivo confere." in web.post("/verificar/", files={"arquivo": ("documento", content)}).text
