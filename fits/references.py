"""From a reference (published, fitted, designed or inline) to the curve, with whatever casts doubt on it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from fits.methods.curves import Curve, build_curve, model_title
from fits.methods.curves.plausibility import doubtful_constants
from fits.methods.published import published_curve
from fits.models import Analysis, Fit, Reduction, Status
from fits.populations.staleness import check_stale
from materials.models import User
from tendonbase.notices import InputError, Notice

_SYNTHETIC = Notice("synthetic_source", "The curve rests on synthetic data, not on tests of real steel.")
_AS_TESTED = Notice(
    "not_a_design_curve", "The curve follows steel as it was tested. It is no lower bound: other steel may be weaker."
)


@dataclass(frozen=True)
class ResolvedCurve:
    """In MPa. The name holds no label of any record. With `ends_with_data`, `ultimate_strain` need not be rupture."""

    curve: Curve
    name: str
    warnings: tuple[Notice, ...] = ()
    ends_with_data: bool = False
    as_tested: bool = False

    def warnings_for(self, part: str, *, in_design: bool = False) -> list[Notice]:
        """For a calculation that takes several curves, saying which one is meant."""
        notices = (*self.warnings, _AS_TESTED) if in_design and self.as_tested else self.warnings
        return [Notice(notice.code, f"{part}: {notice.detail}") for notice in notices]


def resolve(reference: Mapping[str, Any], user: User) -> ResolvedCurve:
    """Raises InputError, whose field is the key of the reference that is at fault."""
    if "published" in reference:
        entry = published_curve(reference["published"])
        return ResolvedCurve(entry.curve, entry.key, as_tested=entry.as_tested)
    if "fit" in reference:
        return _fitted(_finished(Fit.objects.all(), reference, "fit", user))
    if "design_curve" in reference:
        return _designed(_finished(Analysis.objects.filter(kind="lower_bound"), reference, "design_curve", user))
    if "strand_fit" in reference:
        analysis = _finished(Analysis.objects.filter(kind="strand_fit"), reference, "strand_fit", user)
        return _analysed(analysis, analysis.result, f"Wire of strand fit {analysis.pk}", as_tested=True)
    curve = build_curve(reference["model"], reference["constants"])
    return ResolvedCurve(curve, f"{model_title(curve.model)}, as given", tuple(doubtful_constants(curve)))


def _finished(records: Any, reference: Mapping[str, Any], key: str, user: User) -> Any:
    pk, what = reference[key], key.replace("_", " ")
    record = records.visible_to(user).filter(pk=pk).first()
    if record is None:
        raise InputError("does_not_exist", f"There is no {what} {pk} that you can use here.", key)
    if record.status != Status.DONE:
        advice = record.error or "Ask again when it is done."
        raise InputError("no_result", f"The status of {what} {pk} is {record.status}. {advice}", key)
    if isinstance(record, Analysis):
        check_stale(record)
    return record


def _fitted(fit: Fit) -> ResolvedCurve:
    name = f"Fit {fit.pk} ({fit.model}, {fit.method})".replace("_", " ")
    warnings = list(_doubts(fit, is_synthetic(fit.source)))
    if fit.curve and fit.curve.specimen.excluded:
        warnings.append(Notice("excluded_source", "The specimen that this curve was fitted to has been excluded."))
    curve = build_curve(fit.model, fit.constants or {})
    return ResolvedCurve(curve, name, tuple(warnings), ends_with_data=True, as_tested=True)


def _designed(bound: Analysis) -> ResolvedCurve:
    result = bound.result or {}
    if not (design := result["design_curve"]):
        detail = f"Lower bound {bound.pk} has no design curve. {result['why_no_design_curve']['detail']}"
        raise InputError("no_design_curve", detail, "design_curve")
    return _analysed(bound, design, f"Design curve {bound.pk}", as_tested=False)


def _analysed(analysis: Analysis, stored: Mapping[str, Any], name: str, *, as_tested: bool) -> ResolvedCurve:
    curve = build_curve(stored["model"], stored["constants"])
    warnings = tuple(_doubts(analysis, is_synthetic(analysis)))
    return ResolvedCurve(curve, name, warnings, ends_with_data=True, as_tested=as_tested)


def is_synthetic(source: Reduction | Analysis) -> bool:
    if isinstance(source, Reduction):
        return source.curve.specimen.synthetic
    return source.members().filter(synthetic=True).exists()


def _doubts(source: Fit | Analysis, synthetic: bool) -> Iterator[Notice]:
    if source.stale:
        yield Notice("stale_source", "The records behind this curve have changed since it was made. Make it again.")
    if synthetic:
        yield _SYNTHETIC
    for warning in source.warnings:
        if not (synthetic and warning["code"].startswith("synthetic")):
            yield Notice(warning["code"], warning["detail"])
