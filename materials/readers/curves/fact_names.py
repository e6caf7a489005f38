"""The names under which a file gives a specimen's geometry, identity and results. Each must be the whole name."""

import re

from materials.readers.headings import normalise
from materials.readers.units import Kind

# Key: the kind of unit that it needs (None for text), and its names.
_FACTS: dict[str, tuple[Kind | None, str]] = {
    "area": (
        "area",
        """area, cross section, cross sectional area, cross section area, section area, steel area, csa, s0, so, a0, a,
        querschnitt, querschnittsfläche, anfangsquerschnitt, probenquerschnitt, fläche, section, aire, surface, sección,
        sección transversal, sezione, seção, secção, seção transversal, przekrój, pole przekroju,
        aire de la section, section transversale, área de la sección, area della sezione, sezione trasversale,
        área da seção, przekrój poprzeczny, pole przekroju poprzecznego, 截面面积, 横截面面积,
        面积, 截面积, 横截面积, 原始横截面积, 试样面积, 断面積""",
    ),
    "gauge_length": (
        "length",
        """gauge length, gage length, gauge, gl, l0, lo, specimen properties length, messlänge, anfangsmesslänge,
        longueur de jauge, longueur entre repères, base de mesure, longueur initiale, longitud calibrada,
        longitud inicial, base de medida, tratto utile, lunghezza iniziale, base di misura, comprimento inicial,
        comprimento de medida, długość pomiarowa, baza pomiarowa, 标距, 原始标距, 標点距離, 標点間距離""",
    ),
    # Also any name of a length beside the word for an extensometer.
    "extensometer_length": (
        "length",
        """le, strain 1 gauge length, axial strain gauge length, gage length standard travel,
        gauge length standard travel, gerätemesslänge, messlänge standardweg, l0 sw, l0 standardweg,
        l0 course standard""",
    ),
    "diameter": (
        "length",
        """diameter, dia, gauge diameter, gage diameter, wire diameter, d0, d, durchmesser, probendurchmesser, diamètre,
        diámetro, średnica, 直径, 试样直径, 径, 線径""",
    ),
    "width": ("length", "width, b0, breite, probenbreite, largeur, ancho, larghezza, largura, szerokość, 宽度, 幅"),
    "thickness": (
        "length",
        "thickness, a0, dicke, probendicke, épaisseur, espesor, spessore, espessura, grubość, 厚度, 厚さ",
    ),
    "modulus": (
        "stress",
        """modulus, e, me, youngs modulus, young's modulus, elastic modulus, modulus of elasticity, e modulus, moe,
        modulus automatic young's, modulus automatic, modulus young's, modulus e modulus,
        slope of linear-elastic region,
        e-modul, elastizitätsmodul, module d'young, module d'élasticité, módulo de elasticidad, módulo de young,
        modulo elastico, módulo de elasticidade, moduł younga, moduł sprężystości, 弹性模量, 弾性率, ヤング率""",
    ),
    "stress_at_1_percent": ("stress", "stress at 1%, stress at 1% strain, stress at 1% extension, rt1, rt1.0"),
    "stress_at_1_5_percent": ("stress", "stress at 1.5%, stress at 1.5% strain, stress at 1.5% extension, rt1.5"),
    "proof_stress_0_1": (
        "stress",
        "rp0.1, rp 0.1, fp0.1, 0.1% proof stress, proof stress 0.1%, yield stress at 0.1% plastic strain",
    ),
    "proof_stress_0_2": (
        "stress",
        """rp0.2, rp 0.2, fp0.2, 0.2% proof stress, proof stress 0.2%, yield stress at 0.2% plastic strain,
        0.2% offset yield strength, yield strength offset 0.2%, tensile stress at yield offset 0.2%, 0.2% dehngrenze,
        0.2%耐力""",
    ),
    "tensile_strength": (
        "stress",
        """tensile strength, ultimate tensile strength, ultimate strength, uts, rm, maximum stress, max stress,
        peak stress, tensile stress at maximum force, tensile stress at maximum load, zugfestigkeit, kraftmaximum,
        résistance à la traction, resistencia a la tracción, resistenza a trazione, resistência à tração,
        wytrzymałość na rozciąganie, 抗拉强度, 引張強さ""",
    ),
    "maximum_force": (
        "force",
        """fmax, fm, maximum force, maximum load, max force, max load, peak load, ultimate load, höchstkraft,
        kraftmaximum, force maximale, carga máxima, fuerza máxima, carico massimo, força máxima, siła maksymalna,
        最大力, 最大試験力""",
    ),
    "strain_at_max_load": (
        "ratio",
        """agt, strain at max load, strain at maximum load, strain at maximum force, total elongation at maximum force,
        tensile strain strain 1 at maximum force, tensile strain strain 1 at maximum load, 最大力总延伸率""",
    ),
    "elongation": (
        "ratio",
        "at, total elongation, elongation at break, elongation at fracture, strain at break, dehnung bei bruch",
    ),
    "label": (
        None,
        """specimen id, specimen label, sample id, specimen name, specimen designation, sample name, specimen, sample,
        label, name, specimen no, specimen number, probenbezeichnung, probenkennung, probe, aktuelle probe,
        désignation éprouvette, éprouvette, probeta, muestra, provino, campione, corpo de prova, amostra, próbka,
        试样编号, 试样名称, 試験片名, 名前""",
    ),
    "heat": (
        None,
        """heat, heat no, heat number, heat id, cast no, cast number, schmelze, schmelze nr, schmelzennummer,
        charge nr, chargennummer, coulée, n° de coulée, colada, colata, corrida, wytop, nr wytopu,
        炉号, 炉批号, 溶鋼番号""",
    ),
    "test_date": (
        None,
        """date, test date, date of test, date tested, start date, date/clock time, date/time, datum, prüfdatum,
        datum/uhrzeit, date/heure, date d'essai, fecha, fecha de ensayo, data prova, data do ensaio, data badania,
        日期, 试验日期, 試験日""",
    ),
}
_QUALIFIERS = re.compile(r"\b(?:specimen|sample|original|initiale?|eprouvette|inicial)\b")
_SYMBOL = re.compile(r" (?:[abdls][0o]|[ads]n?|le|rm|e|agt)$")
# These are matched in normalised names, which have no accents. German joins its prefixes to the noun.
_NOMINAL = re.compile(
    r"\b(?:nominal\w{0,2}|nom|specified|theoretical|theorique|teoric[ao])\b|\b(?:nenn|soll)|公称|公稱|标称|名义|呼び"
)
_ACTUAL = re.compile(
    r"\b(?:actual|measured|meas|real|reale|reel|reelle|mesuree?|medid[ao]|misurat[ao]|effettiv[ao]|efec?tiv[ao]"
    r"|gemessene?r?|tatsachliche?r?|rzeczywist[aey]|zmierzon[aey])\b|\bist|实测|实际|実測|実際の?|測定|実"
)
_EXTENSOMETER = re.compile(
    r"(?:\b(?:of|the|des?|du|del|dell|do|l) )*"
    r"\b(?:e(?:x|s|ks)tens[io]met(?:er|r[eou])s?|(?:dehnungs|weg)?aufnehmers?|ext\b)|引伸[计計]|伸び計の?"
)
_LENGTHS = frozenset(
    {"length", "base", "base length", "lange", "basis", "longueur", "longitud", "lunghezza", "comprimento", "dlugosc"}
    | {"longueur de base", "baza", "长度", "長さ"}
)

# A size may also be called actual or nominal, and then has a key of its own, such as "nominal_area".
SIZES = ("area", "gauge_length", "extensometer_length", "diameter", "width", "thickness")
KINDS = {key: kind for key, (kind, _) in _FACTS.items()}
KINDS |= {f"{prefix}{key}": KINDS[key] for key in SIZES for prefix in ("actual_", "nominal_")}
# Each name's keys, with its place among the key's names: the earlier name is the better label.
_KEYS: dict[str, dict[str, int]] = {}
for _key, (_, _names) in _FACTS.items():
    for _rank, _name in enumerate(_names.split(",")):
        _KEYS.setdefault(normalise(_name), {})[_key] = _rank


def _without(words: re.Pattern[str], name: str) -> str:
    return " ".join(words.sub(" ", name).split())


def _plain_keys(name: str) -> dict[str, int]:
    plain = _without(_QUALIFIERS, name)
    if keys := _KEYS.get(name) or _KEYS.get(plain):
        return keys
    keys = {key: rank for key, rank in _KEYS.get(_SYMBOL.sub("", plain), {}).items() if KINDS[key]}
    if _EXTENSOMETER.search(name):
        rest = _without(_EXTENSOMETER, name)
        is_length = _SYMBOL.sub("", rest) in _LENGTHS or {"gauge_length", "extensometer_length"} & {*_plain_keys(rest)}
        return _KEYS["le"] if is_length else {}
    return _KEYS["le"] if "gauge_length" in keys and plain.endswith(" le") else keys


def keys_of(name: str) -> dict[str, int]:
    """What a normalised name may stand for; its unit decides between a0 the thickness and A0 the area.

    A nominal strength or modulus is no result of the test, and stands for nothing.
    """
    if keys := _plain_keys(name):
        return keys
    if _NOMINAL.search(name):
        return {f"nominal_{key}": rank for key, rank in _plain_keys(_without(_NOMINAL, name)).items() if key in SIZES}
    keys = _plain_keys(_without(_ACTUAL, name)) if _ACTUAL.search(name) else {}
    return {f"actual_{key}" if key in SIZES else key: rank for key, rank in keys.items()}
