"""What the headings of a cert mean. A heading must match whole, so "Pack weight" and "Min. load" match nothing."""

import re
from dataclasses import dataclass
from functools import lru_cache

from materials.readers.certs.ranges import PACK_RANGES
from materials.readers.headings import normalise, split_heading
from materials.readers.units import parse_unit

CERT_FIELDS = ("number", "date", "manufacturer", "wire", "specification", "grade", "nominal_diameter", "nominal_area")
ID_FIELDS = ("pack", "heat")
# The same result as a load and as a stress. The unit says which of the two a column holds.
STRESS_OF_LOAD = {
    "breaking_load": "tensile_strength",
    "load_at_1_percent": "yield_strength",
    "proof_load_0_1": "proof_stress_0_1",
    "proof_load_0_2": "proof_stress_0_2",
}
TWINS = STRESS_OF_LOAD | {stress: load for load, stress in STRESS_OF_LOAD.items()}
FIELDS = tuple(dict.fromkeys((*CERT_FIELDS, *ID_FIELDS, *PACK_RANGES, *STRESS_OF_LOAD, "strain", "load")))

_LOAD = "(?:load|force|kraft|carga|carico|charge|fuerza|forza|forca|sila)"
_STRESS = "(?:stress|spannung|contrainte|tensione?|tensao|naprezenie)"
_EXTENSION = (
    "(?:extension|ext|elongation|elong|strain|(?:gesamt)?dehnung|allongement|alargamiento|allungamento|alongamento)"
)
_YIELD = f"(?:yield|yld|strength|point|eul|{_STRESS}|{_EXTENSION}|{_LOAD})"
_PROOF = (
    f"(?:{_YIELD}|proof|offset|dehngrenze|limite|elastico|elastique|(?:d )?elasticite|convencional|conventionnelle)"
)
_AREA = "(?:(?:cross|x) ?)?section(?:al)?|area|csa|querschnitt|seccion|sezione|secao|przekroj|面积|截面积|断面積"
_DIAMETER = "diameter|diam|dia|durchmesser|diametre|diametro|srednica|直径"

# Patterns for a heading in lower case without accents, units or filler words; "1 %" is written 1pc.
# A heading may repeat itself, as in "Breaking load Fm" or "Schmelze / Heat".
_PATTERNS = {
    "number": "(?:mill |inspection )?(?:cert|certificate|certification|report)|mtr|mtc|coa"
    "|(?:abnahme)?(?:pruf)?zeugnis(?:nummer)?|certificat|certificado|certificato|atest|证书编?号|証明書番号",
    "date": "(?:(?:cert|certificate|report|issue) )?date(?: issued?| certified)?|issued(?: on)?"
    "|datum|fecha|data|日期|発行日",
    "manufacturer": "(?:manufacturer|producer|mill|maker|mfr|mfg)(?: name)?|(?:manufactured|produced|made) by"
    "|hersteller|fabricant|fabricante|produttore|producent|生产厂家?|製造者",
    "wire": "(?:product|material|wire)(?: description| label| name| type)?|description|commodity|produkt|erzeugnis"
    "|produit|producto|prodotto|produto|产品名称|品名",
    "specification": "specification|spec|standard|astm|norm|norme|norma|标准|規格",
    "grade": "grade|gr|(?:stahl)?sorte|gute|nuance|grado|强度级别",
    "nominal_diameter": f"(?:nominal|nom) (?:{_DIAMETER}|size)|(?:{_DIAMETER}) nominale?|size|nenndurchmesser|公称直径",
    "nominal_area": f"(?:nominal|nom)(?: (?:{_AREA}))+|(?:{_AREA}) nominale?|nennquerschnitt|公称面积",
    "pack": "pack|package|reel|coil|spool|bundle|roll|(?:ring|bund|coil)(?:nummer)?|bobine|couronne|bobina|rollo|rotolo"
    "|rolo|krag|卷号|盘号|コイル番号",
    "heat": "heat|cast|melt|schmelze|schmelzen(?:nummer)?|chargen(?:nummer)?|charge|coulee|colada|colata|corrida|wytop"
    "|炉号|溶鋼番号",
    "area": f"{_AREA}|ap|aps|s0|so|sn",
    "diameter": f"(?:wire )?(?:{_DIAMETER})",
    "modulus": "(?:(?:average|avg|mean) )?(?:(?:elastic|young s|youngs|e) )?(?:modulus|mod|modul|module|modulo)"
    "(?: elasticity| e| elast?| elastico| d elasticite| elasticidad| elasticidade)?"
    "|(?:(?:average|avg|mean) )?(?:moe|m o e)|e|ep|eps|emod|elastizitatsmodul|弹性模量|弾性係数",
    "breaking_load": f"(?:(?:ultimate|ult) )?(?:break|breaking|brk|rupture|failure)(?: {_LOAD}| strength| str)?"
    f"|(?:ultimate|ult|tensile|ultimate tensile|maximum|max|peak) {_LOAD}|{_LOAD} (?:break|failure|rupture|rotura"
    "|rottura|ruptura|maximale|maxima|massimo)|fm|fmax|u ?b ?s|bruchkraft|bruchlast|hochstkraft|sila zrywajaca|最大力"
    "|破断力|引張荷重|最大試験力",
    "tensile_strength": "(?:ultimate|ult|tensile)(?: strength| stress| str)?|breaking stress|u ?t ?s|t ?s|rm|fpu|fpt"
    f"|{_STRESS} (?:rupture|rotura|rottura|ruptura)|resistenza (?:a |alla )?trazione"
    "|resistencia (?:a )?tracao|wytrzymalosc na rozciaganie"
    "|zugfestigkeit|resistance (?:a la )?traction|resistencia (?:a la )?traccion|抗拉强度|引張強さ",
    "load_at_1_percent": f"(?:{_YIELD} )*1pc(?: {_YIELD})*|(?:yield|yld) {_LOAD}|(?:ft? ?|fp )1(?:\\.0|pc)?",
    "yield_strength": "(?:yield|yld)(?: strength| stress| point| str)?|y ?s|fpy|rt ?1(?:\\.0)?",
    "proof_stress_0_1": f"(?:{_PROOF} )*(?:0\\.1pc|[rf] ?p ?0\\.?1(?:pc)?)(?: {_PROOF})*",
    "proof_stress_0_2": f"(?:{_PROOF} )*(?:0\\.2pc|[rf] ?p ?0\\.?2(?:pc)?)(?: {_PROOF})*",
    "elongation_percent": "(?:(?:ultimate|ult|final) )?(?:elongation|elong|elon|el)(?: break| rupture| fracture"
    f"| failure| (?:max|maximum) {_LOAD})?|agt|(?:bruch|gesamt)?dehnung|allongement|alargamiento|allungamento"
    "|alongamento|wydluzenie|伸长率|最大力总伸长率|伸び",
    "lay_length": "lay(?: length)?|length lay|pitch|schlaglange|pas|paso|passo|捻距",
    "relaxation_1000h_percent": "(?:70pc )?(?:relaxation|relax|relajacion|rilassamento|relaxacao|松弛率)"
    "(?: loss| 70pc)*",
    "strain": "strain|extension",
    "load": "load|force",
}
_WHOLE = {name: re.compile(f"(?:{pattern})(?: (?:{pattern})){{0,2}}") for name, pattern in _PATTERNS.items()}
_POINT = re.compile(rf"(?:{_LOAD} (\d+(?:\.\d+)?)pc|(\d+(?:\.\d+)?)pc {_LOAD})(?: {_EXTENSION})?")
# "Carga al 1 %", "Charge à 1 % d'allongement". Elsewhere these short words may be symbols.
_AROUND_A_LEVEL = re.compile(r" (?:al?|all|au|ao|bei|przy)(?= [\d.]+pc)|(?<=\dpc) d(?= )")
# Breaking strength or load only beside a unit of force: BS is also a British Standard.
_BREAKING_INITIALS = re.compile("b ?[sl]")
_FILLER = re.compile(
    r"\b(?:no|nr|num|number|numero|id|actual|measured|results?|values?|total|test|tested|strand|steel|of|at|under|in"
    r"|de|di|du|percent|pct)\b|%"
)
_ELEMENTS = {
    name: symbol
    for symbol, names in {
        "C": "carbon", "Mn": "manganese", "Si": "silicon", "P": "phosphorus phos", "S": "sulfur sulphur",
        "Cr": "chromium", "Ni": "nickel", "Cu": "copper", "Mo": "molybdenum", "V": "vanadium", "N": "nitrogen",
        "Al": "aluminium aluminum", "Ti": "titanium", "B": "boron", "Nb": "niobium", "CEV": "ceq",
    }.items()
    for name in (symbol.lower(), *names.split())
}  # fmt: skip
_GAUGE_OR_DURATION = re.compile(
    r"(?:\b(?:in|on|over|after|l[o0])\b[\s=≥>]*)?(?<![\d.])(?:(?:24|10)[\s-]*(?:in(?:ch(?:es)?)?\b\.?|\"|”|'')"
    r"|(?:200|250|500|600|610)\s*mm\b|1[, ]?000[\s-]*h(?:ours?|rs?)?\b)(?:\s*(?:gau?ge(?: length)?|g\.?l\b\.?))?",
    re.IGNORECASE,
)
_PERCENTAGE = re.compile(r"(?<![\d.,])(\d{0,2}[.,]?\d{1,2})\s*(?:%|percent\b|pct\b)", re.IGNORECASE)
LIMIT_WORDS = re.compile(
    r"\b(?:min|minimum|max|maximum|spec|specs|specified|specifications?|required|requirements?|req|limits?|soll)\b"
)


@dataclass(frozen=True)
class Meaning:
    """`field` may also be "chemistry.C", or "load_at.1.5" for the load at 1.5 % strain."""

    field: str
    unit: str = ""
    undefined_yield: bool = False

    @property
    def is_measured(self) -> bool:
        return self.field not in CERT_FIELDS and self.field not in ID_FIELDS


def field_label(field: str) -> str:
    """A field's name in a message."""
    if field in PACK_RANGES:
        return PACK_RANGES[field].label
    kind, _, part = field.partition(".")
    names = {"wire": "product", "chemistry": f"{part} content", "load_at": f"load at {part} %"}
    return names.get(kind) or field.replace("_0_", " 0.").replace("_", " ")


def _field(name: str) -> str | None:
    if symbol := _ELEMENTS.get(re.sub(r"\b(?:wt|content|chemistry)\b|%", "", name).strip()):
        return f"chemistry.{symbol}"
    name = _AROUND_A_LEVEL.sub("", " ".join(_FILLER.sub(" ", name).split()))
    point = _POINT.fullmatch(name)
    if point and 0.2 < (percent := float(point[1] or point[2])) < 10 and percent != 1:
        return f"load_at.{percent:g}"
    return next((field for field, pattern in _WHOLE.items() if pattern.fullmatch(name)), None)


def _meaning(text: str) -> Meaning | None:
    heading = split_heading(text)
    name, unit = heading.name, heading.unit_text
    # "Area, in² [mm²]" gives each value twice, and the first is read.
    first = split_heading(re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", text))
    if first.unit and heading.unit and first.unit.kind == heading.unit.kind:
        name, unit = first.name, first.unit_text
    field = "breaking_load" if _BREAKING_INITIALS.fullmatch(name) and parse_unit(unit, "force") else _field(name)
    if field is None:
        return Meaning(field) if (field := _field(normalise(text))) else None
    if unit and parse_unit(unit, "time") and not parse_unit(unit, "length"):
        return None  # "(min)" marks a limit, and "100 h" another duration.
    if field == "heat" and parse_unit(unit, "force") and name == "charge":
        field = "load"
    if field == "load_at_1_percent" and re.search(rf"\b{_STRESS}", name):
        field = "yield_strength"
    if field.startswith("proof") and re.search(rf"{_LOAD}|\bf ?p", name):
        field = TWINS[field]
    return Meaning(field, unit, field in ("load_at_1_percent", "yield_strength") and "1" not in name)


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Meaning | None:
    """The meaning of a column heading or a label, or None."""
    if not text or len(text) > 120:
        return None
    if text in FIELDS:
        return Meaning(text)
    text = re.sub(r"\bN ?°", "No", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text))
    text = _PERCENTAGE.sub(lambda found: f" {float(found[1].replace(',', '.')):g}pc ", text.replace("_", " "))
    text = re.sub(r"[(\[][\s,]*[)\]]", " ", _GAUGE_OR_DURATION.sub(" ", text)).strip()
    if meaning := _meaning(text):
        return meaning
    # An unknown remark in brackets may be a unit; kept as one, it is asked about and never passed over.
    remark = re.fullmatch(r"([^()\[\]]+)[(\[]([^()\[\]\d]+)[)\]]", text)
    if remark and not LIMIT_WORDS.search(normalise(remark[2])) and (meaning := _meaning(remark[1].strip())):
        return Meaning(meaning.field, remark[2].strip(), meaning.undefined_yield)
    return None
