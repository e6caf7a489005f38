"""Which cert a labelled value belongs to, and which table's packs one printed below a table holds for."""

from dataclasses import replace

from materials.readers.certs.layout import Block, Findings
from materials.readers.certs.synonyms import CERT_FIELDS
from materials.readers.certs.values import Value

Values = dict[str, Value]

# In a footer, these are as often what the specification asks as what was found.
_OFTEN_LIMITS = ("relaxation_1000h_percent", "lay_length")


def sections_of(blocks: list[Block]) -> list[list[Block]]:
    """A new section starts where a label gives a new cert number."""
    sections: list[list[Block]] = [[]]
    number = None
    for block in blocks:
        labelled = [] if block.is_table else block.records[0]
        if written := next((each for each in labelled if each.field == "number"), None):
            if number is not None and written.cell != number:
                footer, block = _split_off_footer(block, sections[-1])
                sections[-1] += footer
                sections.append([])
            number = written.cell
        sections[-1].append(block)
    return sections


def _split_off_footer(block: Block, earlier: list[Block]) -> tuple[list[Block], Block]:
    """One cert's footer runs into the next one's heading: it is the first labels, which that cert still lacks."""
    known = {written.field for other in earlier if not other.is_table for written in other.records[0]}
    record = block.records[0]
    cut = next(position for position, written in enumerate(record) if written.field in known)
    if not (cut and block.follows_table):
        return [], block
    footer = replace(block, columns=block.columns[:cut], records=[record[:cut]])
    return [footer], replace(block, columns=block.columns[cut:], records=[record[cut:]])


def footer_values(
    tables: dict[int, frozenset[str]], labelled: dict[int, Values], findings: Findings
) -> dict[int, Values]:
    """For each table of packs, the values below it that hold for all its packs.

    Both arguments are by position in one section: the fields of each table, and each run of labelled values.
    A label between two tables goes with the upper one if its like follows the last table and none heads the first.
    """
    first, last = min(tables), max(tables)
    in_tables = frozenset.union(*tables.values())
    above = {name: value.value for at, values in labelled.items() if at < first for name, value in values.items()}
    trailing = [values for at, values in labelled.items() if at > last]
    heats = {values["heat"].value for values in trailing if "heat" in values}
    names_some = any("pack" in values for values in trailing) or len(heats) > (0 if "heat" in in_tables else 1)
    footers: dict[int, Values] = {at: {} for at in tables}
    for name, value in (item for values in trailing for item in values.items()):
        if name in CERT_FIELDS or above.get(name) == value.value:
            continue
        if names_some or name in {*in_tables, *above, *_OFTEN_LIMITS}:
            detail = "is below the table of packs and may not hold for all of them, so it was left out."
            findings.warn("value_left_out", f"{value.written} {detail}")
            continue
        for table in tables:
            # A label that names a heat ends the reach of what follows it.
            below = (values for at, values in labelled.items() if table < at and (at < last or name in values))
            if shared := next(values for values in below if values.keys() & {name, "heat"}).get(name):
                footers[table][name] = shared
                findings.warn("value_shared", f"{shared.written} was taken to hold for every pack in the table above.")
    return footers
