"""Form fields that read and show values as Brazilians type them."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from tenants import formatting
from tenants.identifiers import bare, validate_cnpj, validate_cnpj_or_cpf

_BRAZILIAN = re.compile(r"-?([1-9]\d{0,2}(\.\d{3})+|\d+)(,\d+)?", re.ASCII)
_WITH_POINT = re.compile(r"-?\d+\.\d+", re.ASCII)


class Renderer(TemplatesSetting):
    form_template_name = "components/form.html"
    field_template_name = "components/field.html"


class LongSelect(forms.Select):
    """Writes its options itself: Django renders two templates for each."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        attrs, groups = self.build_attrs(self.attrs, attrs), []
        for label, options, _ in self.optgroups(name, self.format_value(value) or [], attrs):
            rows = ((o["value"], " selected" if o["selected"] else "", o["label"]) for o in options)
            html = format_html_join("", '<option value="{}"{}>{}</option>', rows)
            groups.append([format_html('<optgroup label="{}">{}</optgroup>', label, html) if label else html])
        body = format_html_join("", "{}", groups)
        return format_html('<select name="{}"{}>{}</select>', name, flatatt(attrs), body)


class NumberField(forms.DecimalField):
    """Takes `R$ 1.234,56` and `1234.56`; `1.000` is a thousand."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "number"})
    default_error_messages = {"invalid": "Informe um número, como 1.234,56."}

    def __init__(self, *, min_places: int = 0, **kwargs: Any) -> None:
        self.min_places = min_places
        super().__init__(**{"max_digits": 15, "decimal_places": 4, **kwargs})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Decimal | int):
            return formatting.number(value, self.min_places, self.decimal_places or 0)
        return value

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str):
            return super().to_python(value)
        text = value.strip().removeprefix("R$").removesuffix("%").strip()
        if not value.strip():
            return None
        if _BRAZILIAN.fullmatch(text):
            return Decimal(text.replace(".", "").replace(",", "."))
        if _WITH_POINT.fullmatch(text):
            return Decimal(text)
        raise forms.ValidationError(self.error_messages["invalid"], code="invalid")


class MoneyField(NumberField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_places=2, **kwargs)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value is not None and value <= 0:
            raise forms.ValidationError("Informe um valor maior que zero.", code="not_positive")


class DateField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")


class DateTimeField(forms.DateTimeField):
    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")


class CnpjField(forms.CharField):
    """Takes a CNPJ with or without punctuation, and returns it without."""

    default_validators = [validate_cnpj]

    def prepare_value(self, value: Any) -> Any:
        return formatting.cnpj(value) if value and len(value) == 14 and value.isalnum() else value

    def to_python(self, value: Any) -> str:
        return bare(super().to_python(value) or "")


class CnpjOrCpfField(CnpjField):
    default_validators = [validate_cnpj_or_cpf]


class VersionField(forms.IntegerField):
    """The `version` that the form showed. Name it `version`, and `form_view` renews it when stale."""

    widget = forms.HiddenInput


class ReasonForm(forms.Form):
    version = VersionField()
    motivo = forms.CharField(label="Motivo", max_length=2000, widget=forms.Textarea)
