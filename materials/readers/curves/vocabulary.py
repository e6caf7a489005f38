"""The words that mark a channel, in English, German, French, Spanish, Italian, Portuguese, Polish, Chinese, Japanese.

Entries are comma-separated and compared after `normalise`. A Latin entry matches whole words; `*` stands for the rest
of a word, as in German compounds. Chinese and Japanese entries match anywhere. `=` marks an entry that must be the
whole name, apart from a trailing channel number.
"""

import re

from materials.readers.headings import normalise


def _words(*lines: str) -> re.Pattern[str]:
    forms = []
    for entry in (entry.strip() for line in lines for entry in line.split(",")):
        word = re.escape(normalise(entry))
        if entry.startswith("="):
            forms.append(f"^{word} ?[0-9]?$")
        elif re.search("[\u3040-\u9fff]", word):
            forms.append(word)
        else:
            before, after = ("" if entry[end] == "*" else edge for end, edge in ((0, "(?<![a-z])"), (-1, "(?![a-z])")))
            forms.append(before + word + after)
    return re.compile("|".join(forms))


FORCE = _words(
    "load, loads, force, loadcell, =f, =p, =tension load",
    "*kraft, kraft*, last, belastung, charge, effort, carga, fuerza, forza, carico, força, siła, obciążenie",
    "载荷, 负荷, 荷载, 負荷, 载重, 拉力, 力值, 试验力, =力, 荷重, 試験力, ロード",
)
STRESS = _words(
    "stress, engstress, truestress, sigma, sig, σ, *spannung, contrainte, esfuerzo, tension, tensione, sforzo",
    "sollecitazione, tensão, naprężenie, naprężenia, 应力, 應力, 応力",
)
STRAIN = _words(
    "strain, *strain, eps, epsilon, ε, =e, e true, e eng, *dehnung, déformation, deformación, deformazione",
    "deformação, odkształcenie, odkształcenia, 应变, 應變, ひずみ, 歪, 伸长率, 延伸率, 伸び率",
)
# A change of length that does not say where it was measured.
EXTENSION = _words(
    "extension, elongation, elong, stretch, change in length, delta l, Δl, dl, standard travel",
    "standardweg, *verlängerung, längenänderung, verformung, allongement, course standard, alargamiento, elongación",
    "allungamento, estensione, alongamento, extensão, wydłużenie, 变形, 變形, 伸长, 伸び",
)
GAUGE = _words(
    "extensom*, extenso, ext, lvdt, gauge, gage, clip, video, dic, transducer, auxiliary, strain 1, strain 2",
    "*aufnehmer, feindehnung, ansetz*, makro*, capteur de course, jauge, estensim*, ekstensom*, galga",
    "sg, dms, dial, messuhr, comparateur, comparador, comparatore, czujnik zegarowy, tensometr",
    "引伸计, 引伸計, 伸び計, 標点, 百分表, 千分表, ダイヤルゲージ",
)
CROSSHEAD = _words(
    "crosshead, cross head, xhead, stroke, position, actuator, ram, piston, machine, grip, grips, nominal strain",
    "ch 1 lvdt, strain extension, strain displacement, tensile extension",
    "travers*, kolben*, maschinen*, nominelle dehnung, einspann*, écartement, vérin, déformation nominale",
    "allongement nominal, cruceta, travesaño, carrera, posición, corsa, posizione, travessa*, posição, curso",
    "trawers*, pozycja, położenie, 横梁, 橫樑, 行程, 位置, ストローク, クロスヘッド",
)
# Usually the crosshead, unless the file has another column that is.
DISPLACEMENT = _words(
    "displacement, disp, displ, travel, distance, deflection, *weg, verschiebung, déplacement, course",
    "desplazamiento, recorrido, spostamento, deslocamento, przemieszczenie, droga, 位移, 変位",
)
TIME = _words("time, =t, elapsed, *zeit, temps, tiempo, tempo, czas, 时间, 時間")
LABEL = _words(
    "=specimen, =specimen id, =specimen name, =specimen label, =specimen no, =specimen number, =sample, =sample id",
    "=sample name, =test id, =test, =label, =id, =probe, =éprouvette, =probeta, =muestra, =provino, =campione",
    "=corpo de prova, =amostra, =próbka, =试样, =试样编号, =試験片, =試験片名",
)
TRUE = _words(
    "true, truestress, truestrain, log, logarithmic, hencky, wahre*, vraie, vrai, rationnelle, real, reale, verdader*",
    "vera, vero, verdadeir*, rzeczywist*, 真",
)
# Results, settings and other directions: not the channel that their other words suggest.
NOT_A_CHANNEL = _words(
    "max, max*, min, minimum, peak, ultimate, at, break*, yield, proof, offset, modulus, strength, rate, speed",
    "velocity, command, cmd, setpoint, set point, target, error, limit, transverse, lateral, radial, plastic",
    "elastic, elastisch*, increment*, fit, fitted, predicted, theoretical",
    "width, diameter, thickness, area, pressure, temp, temperature, energy, gauge length, gage length, preload",
    "fmax, fm, rm, rp, reh, rel, *maximum, bei, bruch*, *geschwindigkeit, quer*, plastisch*, soll*, vorkraft, *modul",
    "vitesse, rupture, transvers*, plastique, consigne, module, velocidad*, rotura, plástica, velocità, rottura",
    "trasversale, ruptura, prędkość, poprzeczn*, maks*",
    "最大, 速度, 速率, 横向, 塑性, 断裂, 破断, 屈服, 降伏, 横ひずみ, 幅",
)
AVERAGE = _words("average, avg, mean, mittel*, moyen*, promedio, media, medio, średni*, 平均")
# What tells one of a pair of transducers from the other.
SIDE = re.compile(
    r"[0-9]+|\b(?:[ablr]|left|right|front|back|rear|top|bottom|north|south|east|west|links|rechts)\b|[左右]"
)
SUMMARY = _words(
    "max*, min, minim*, mean, average, avg, median, total, totals, sum, std*, sd, standard deviation, count, peak",
    "mittel*, summe, gesamt, moyenne, somme, media, promedio, suma, totale, soma, średnia",
    "最大, 最小, 平均, 合计, 合計",
)
STRAND = _words("strand*, a416, *litze*, toron*, cordón, trefolo, cordoalha, splot*, 钢绞线, より線")
