"""Which legacy code page text is in. Most accept the same bytes, so the one that gives everyday characters wins."""

import codecs
import re

# Frequent characters of each language, and those of its test reports.
_JAPANESE = (
    "試験力荷重時間変位応伸標点距離断面積直径線幅厚引張強弾性率耐最大小破降伏温度速名前日付番号片材料種類規格製造者品質証明書"
    "発行溶鋼工場会社株式担当測定結果値初期経過年月分秒単長形状条件備考平均公称実田中山本佐藤鈴木高橋"
    + "".join(map(chr, (*range(0x3041, 0x3094), *range(0x30A1, 0x30F7), 0x30FC)))
)
_SIMPLIFIED = (
    "试验样力载荷负时间位移变形应伸长率引计标距截面积直径宽厚度抗拉强弹性模量屈服最大小断裂温速名称日期编号炉批材料规格生产厂"
    "家品质证书钢绞线丝公司有限员操作检测结果值初始松弛年月分秒单横梁行程原总延备注平均实际预级别卷盘的一是不在人中为上个国"
    "数据序报告王李张刘陈"
)
_TRADITIONAL = (
    "試驗樣力載荷負重時間位移變形應伸長率引計標距截面積直徑寬厚度抗拉強彈性模量降伏最大小斷裂溫速名稱日期編號爐批材料規格生產"
    "廠家品質證書鋼絞線絲公司有限員操作檢測結果值初始鬆弛年月分秒單橫樑行程原總延備註平均實際預級別卷盤的一是不在人中為上個國"
    "數據序報告片王李張劉陳林黃"
)
_KOREAN = (
    "시험편료하중간변위형률율응력연신인장강도항복점단면적직경지름폭두께표거리탄성계수최대소파온속이명칭날짜일자번호재질규격제조"
    "사품증서선철회주식담당작업측정결과값초기년월분길비고평균공실압축용해로트코의가는을를에다한전상부구원동내치종류양김박홍우"
    "㎜㎝㎛㎟㎠㎏㎫㎬"
)
_EVERYDAY = {
    "cp932": frozenset(_JAPANESE),
    "gb18030": frozenset(_SIMPLIFIED),
    "cp949": frozenset(_KOREAN),
    "cp950": frozenset(_TRADITIONAL),
    "euc_jp": frozenset(_JAPANESE),
}
_EVERYDAY_SHARE = 0.3
_BEYOND_ASCII = re.compile("[^\x00-\x7f]")
# Two characters in a row, which Western text does not produce by accident: kana and level 1 kanji of JIS X 0208;
# level 1 hanzi of GB 2312.
_SHAPES = {
    "cp932": re.compile(rb"(?:[\x82\x83\x88-\x98][\x40-\xfc]){2}"),
    "gb18030": re.compile(rb"(?:[\xb0-\xd7][\xa1-\xfe]){2}"),
}
_HANGUL = re.compile("[가-힣]")
_NOT_KOREAN = re.compile(rb"(?<![\x80-\xff])(?:[\xa1-\xc8][\xa1-\xfe])*+[\x80-\xff]")
# ł, ą, ż and ź inside a word, and ść: in Windows-1252 these are ³, ¹, ¿, Ÿ and œæ.
_POLISH = re.compile(rb"[A-Za-z\xc0-\xff][\xb3\xb9\xbf\x9f\xa3\xa5\xaf][A-Za-z\xc0-\xff]|[\x9c\x8c][\xe6\xc6r]")
_CYRILLIC = re.compile(rb"[\xe0-\xff]{4}")
_SIGNS = "\xa0°±²³µ·×§©®«»€‰–—‘’“”„…•™"
# What text in each code page does not hold, and text in another one, misread, usually does.
_UNUSUAL = {
    "cp1251": re.compile(f"(?i)[^\x00-\x7fа-яёієї№{_SIGNS}]|[a-z][а-я]"),
    "cp1250": re.compile(f"(?i)[^\x00-\x7fąćęłńóśźżáčďéěíňřšťúůýžäöüßőű{_SIGNS}]"),
    "cp1252": re.compile(f"(?i)[^\x00-\x7fà-ïñ-öø-üßœºª¼½¾´{_SIGNS}]|[à-ü]{{3}}"),
}


def decoded(sample: bytes, encoding: str) -> str | None:
    """None if the bytes are not in this encoding. The sample may end within a character."""
    try:
        return codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeError:
        return None


def _everyday_count(sample: bytes, encoding: str) -> int:
    characters = set(_BEYOND_ASCII.findall(decoded(sample, encoding) or ""))
    count = len(characters & _EVERYDAY[encoding])
    return count if count >= _EVERYDAY_SHARE * len(characters) else 0


def east_asian_code_page(sample: bytes) -> str | None:
    """The code page in which the sample is plainly Japanese, Chinese or Korean."""
    if not (re.search(rb"[\x80-\xff]{2}", sample) or _SHAPES["cp932"].search(sample)):
        return None
    (second, _), (most, best) = sorted((_everyday_count(sample, name), name) for name in _EVERYDAY)[-2:]
    return best if most > max(second, 1) else None


def find_code_page(sample: bytes) -> tuple[str, bool]:
    """The likeliest code page of text that is not UTF-8, and whether it is only a guess."""
    if name := east_asian_code_page(sample):
        return name, False
    as_utf_8 = _BEYOND_ASCII.findall(sample.decode("utf-8", "replace"))
    if 3 * as_utf_8.count("\ufffd") <= len(as_utf_8) and len(as_utf_8) > 3:  # UTF-8 but for a stray byte.
        return "utf-8", True
    as_korean = decoded(sample, "cp949") or ""
    # Hangul shares its bytes with only some of the common hanzi, so Chinese soon strays beyond them.
    if len(set(_HANGUL.findall(as_korean))) > 3 and not _NOT_KOREAN.search(sample):
        return "cp949", True
    for name, shape in _SHAPES.items():
        if shape.search(sample) and decoded(sample, name):
            return name, True
    name = "cp1251" if _CYRILLIC.search(sample) else "cp1250" if _POLISH.search(sample) else "cp1252"
    return name, bool(_UNUSUAL[name].search(sample.decode(name, "replace")))
