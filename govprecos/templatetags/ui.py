"""Filters and tags that every template has without `{% load %}`."""

import unicodedata

from django import template
from django.template import defaultfilters
from django.templatetags.static import static
from django.utils.html import format_html
from django.utils.safestring import SafeString

from tenants import formatting

register = template.Library()

for _filter in ("money", "number", "percent", "day", "moment", "cnpj"):
    register.filter(_filter, getattr(formatting, _filter))


@register.filter
def count(amount: int, words: str) -> str:
    """`{{ n|count:"item,itens" }}`"""
    return formatting.count(amount, *words.split(","))


@register.filter(is_safe=True)
@defaultfilters.stringfilter
def truncatechars(text: str, limit: int) -> str:
    """Django's, which walks a text letter by letter, is called only for one that may need cutting."""
    text = unicodedata.normalize("NFC", text)
    return text if len(text) <= limit else defaultfilters.truncatechars(text, limit)


@register.simple_tag
def icon(name: str) -> SafeString:
    """A decorative symbol of `static/icons.svg`."""
    return format_html(
        '<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', static("icons.svg"), name
    )


@register.simple_tag
def dialog(url: str) -> SafeString:
    """The attributes of a link that opens `url` in the page's dialog."""
    return format_html('href="{0}" hx-get="{0}" hx-target="#dialog" hx-swap="innerHTML"', url)


@register.simple_tag(takes_context=True)
def current(context: template.Context, *prefixes: str) -> str:
    """Marks a navigation link when the page's address starts with one of `prefixes`."""
    here = context["request"].path.startswith(prefixes)
    return SafeString('aria-current="page"') if here else ""


@register.simple_block_tag(takes_context=True)
def paged_table(context: template.Context, content: SafeString) -> SafeString:
    """Wraps a `<thead>` and a `<tbody>` in the usual table, followed by the links to the pages of `page`."""
    assert context.template is not None
    with context.push(rows=content):
        return context.template.engine.get_template("components/paged_table.html").render(context)
