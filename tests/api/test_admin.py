import pytest
from django.contrib import admin
from django.urls import reverse

from materials.models import Specimen
from tests.api.examples import build_examples


@pytest.fixture
def made(api, client, site_admin):
    client.force_login(site_admin.user)
    return build_examples(api)


def test_every_list_and_record_opens(client, made):
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert client.get(reverse(f"{name}_changelist")).status_code == 200
        assert client.get(reverse(f"{name}_add")).status_code in (200, 403)
        for record in model.objects.all()[:1]:
            assert client.get(reverse(f"{name}_change", args=[record.pk])).status_code == 200
            assert client.get(reverse(f"{name}_history", args=[record.pk])).status_code == 200


def edit_specimen(client, pk, **changes):
    url = reverse("admin:materials_specimen_change", args=[pk])
    form = client.get(url).context["adminform"].form
    values = {name: form[name].value() for name in form.fields} | changes
    return client.post(url, {name: value for name, value in values.items() if value not in (None, False)})


def test_an_area_corrected_in_the_admin_refits_the_curve(api, client, made):
    assert edit_specimen(client, made["specimens"], area=100).status_code == 302
    assert api.read(f"curves/{made['curves']}/")["status"] == "queued"
    assert api.read(f"specimens/{made['specimens']}/history/")["results"][0]["user"] == "site-admin"


def test_the_admin_shows_a_refusal_in_its_form(client, made):
    assert "no area" in edit_specimen(client, made["specimens"], area=None).content.decode()
    assert Specimen.objects.get(pk=made["specimens"]).area
