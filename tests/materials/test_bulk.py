"""COPY against the ORM, which is the reference for what a row should hold."""

from datetime import date

import pytest
from django.db import IntegrityError, transaction
from django.forms import model_to_dict

from materials.bulk import insert, insert_with_history, read_binary
from materials.editing import acting_as
from materials.models import SourceFile, Specimen

AWKWARD = 'Prüf\\N "tab\t" 鋼\r\n\\.'


def stored(manager, **filters):
    (row,) = manager.filter(**filters).values()
    differ = ("id", "created_at", "updated_at", "history_id", "history_date")
    return {name: value for name, value in row.items() if name not in differ}


def test_a_row_and_its_history_are_what_the_orm_would_have_stored(api, wire):
    fields = {"organization": api.user.organization, "wire_id": wire, "label": AWKWARD, "area": 0.1 + 0.2}
    fields |= {"test_date": date(2024, 2, 29), "shared_with": [2**40], "synthetic": True}
    copied, saved = Specimen(**fields), Specimen(**fields)
    with acting_as(api.user):
        insert_with_history([copied])
        saved.save()
    assert saved.pk == copied.pk + 1
    for manager in (Specimen.objects, Specimen.history):
        assert stored(manager, id=copied.pk) == stored(manager, id=saved.pk)
    assert model_to_dict(Specimen.objects.get(pk=copied.pk)) == model_to_dict(copied)


def test_every_byte_comes_back_and_a_clash_is_djangos_own_error(api):
    content = bytes(range(256)) * 2000
    fields = {"organization": api.user.organization, "name": "a", "sha256": "0", "size": len(content)}
    insert([file := SourceFile(**fields, content=content)])
    assert read_binary(file, "content") == content
    with pytest.raises(IntegrityError), transaction.atomic():
        insert([SourceFile(**fields, content=b"")])
