import zipfile

import pytest

from materials.readers import limits
from materials.readers.archives import Archive, is_archive
from tendonbase.notices import InputError
from tests.curve_files import zipped
from tests.materials.readers.synthetic_files import workbook


def code(action, *arguments):
    with pytest.raises(InputError) as caught:
        action(*arguments)
    return caught.value.code


def test_a_workbook_is_not_an_archive_but_a_zip_of_workbooks_is():
    book = workbook(A=[[1]])
    assert (is_archive(book), is_archive(b"1,2"), is_archive(zipped({"a.xlsx": book}))) == (False, False, True)
    assert Archive(zipped({"a.xlsx": book})).read("a.xlsx") == book


def test_folders_and_litter_are_not_members():
    names = ["day/", "day/a.csv", "__MACOSX/day/._a.csv", ".DS_Store", "day/Thumbs.db", "~$b.xlsx", "b.txt"]
    assert Archive(zipped(dict.fromkeys(names, ""))).names == ["day/a.csv", "b.txt"]


def test_two_files_of_one_name_are_both_kept():
    archive = Archive(zipped({"a.csv": "1", "b.csv": "2"}).replace(b"b.csv", b"a.csv"))
    assert [archive.read(name) for name in archive.names] == [b"1", b"2"]


def test_a_faulty_member_leaves_the_others_readable():
    files = {"good.csv": "1,2", "bad.csv": "3,4,5", "inner.dat": zipped({"a": ""})}
    content = zipped(files, zipfile.ZIP_STORED).replace(b"3,4,5", b"3,4,6")
    assert Archive(content).read("good.csv") == b"1,2"
    assert code(Archive(content).read, "bad.csv") == "damaged_file"
    assert code(Archive(content).read, "inner.dat") == "nested_archive"


def test_an_empty_cut_or_encrypted_zip_says_so():
    content = zipped({"a.csv": "1,2"})
    encrypted = bytearray(content)
    encrypted[content.index(b"PK\x01\x02") + 8] |= 1
    assert code(Archive, zipped({})) == "empty_file"
    assert code(Archive, content[:40]) == "damaged_file"
    assert code(Archive, bytes(encrypted)) == "encrypted_file"


def test_a_member_larger_than_it_declares_is_not_unpacked():
    content = bytearray(zipped({"a.csv": bytes(1_000_000)}))
    size_at = content.index(b"PK\x01\x02") + 24
    content[size_at : size_at + 4] = (10).to_bytes(4, "little")
    assert code(Archive(bytes(content)).read, "a.csv") == "damaged_file"


@pytest.mark.parametrize("limit", ["MAX_ARCHIVE_FILES", "MAX_UNPACKED_BYTES"])
def test_a_zip_past_a_limit_is_refused(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 2)
    assert code(Archive, zipped(dict.fromkeys("abc", "1"))) == "too_large"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Prüfung", "cp437"), ("Prüfung", "utf-8"), ("引張試験表", "cp932"), ("拉伸试验", "gbk"), ("인장시험", "cp949")],
)
def test_a_name_in_the_senders_own_code_page_is_read(name, encoding):
    written = name.encode(encoding)
    content = zipped({"x" * len(written) + ".csv": "1"}).replace(b"x" * len(written), written)
    assert Archive(content).read(f"{name}.csv") == b"1"
