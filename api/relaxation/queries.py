"""What plots and tables of relaxation take beside their format."""

from typing import Any

from rest_framework import serializers

from api.base.downloads import PlotQuery, TableQuery
from api.base.fields import Number
from api.base.serializers import Strict
from fits.methods.relaxation.code_curves import CODE_CURVES
from tendonbase.notices import InputError


def rho_field() -> Number:
    help_text = "The Eurocode's ρ1000. Default: 8, 2.5 and 4 for classes 1, 2 and 3."
    return Number(None, (0.1, 100), required=False, allow_null=True, help_text=help_text)


def yield_ratio_field() -> Number:
    help_text = "Yield over tensile strength, for Magura's form. Default: 0.85 stress-relieved, 0.9 low-relaxation."
    return Number(None, (0.5, 1), required=False, allow_null=True, help_text=help_text)


class OverlaySettings(Strict):
    overlays = serializers.ListField(
        child=serializers.ChoiceField(CODE_CURVES),
        required=False,
        allow_null=True,
        max_length=len(CODE_CURVES),
        help_text="Code curves to show beside the result, at its stress ratio.",
    )
    rho_1000_percent = rho_field()
    yield_ratio = yield_ratio_field()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name, code in (("rho_1000_percent", "eurocode"), ("yield_ratio", "magura")):
            if attrs.get(name) is not None and not any(key.startswith(code) for key in attrs.get("overlays") or ()):
                raise InputError("not_used", f"This goes with a {code} curve in `overlays`.", name)
        return attrs


class RelaxationPlotQuery(PlotQuery, OverlaySettings):
    scale = serializers.ChoiceField(["semilog", "loglog"], required=False, help_text="Default: both, side by side.")


class ResultPlotQuery(RelaxationPlotQuery):
    scale = serializers.ChoiceField(
        ["semilog", "loglog", "master"], required=False, help_text="Default: all. `master` is for larson_miller."
    )


class ResultTableQuery(TableQuery, OverlaySettings):
    times = serializers.ChoiceField(["asked", "curve"], default="asked", help_text="`curve`: enough times to plot.")


class RelaxationFileQuery(Strict):
    sha256 = serializers.CharField(required=False, max_length=64, help_text="One of `files`. Default: the first.")
