"""Users and API clients for tests that run in this process, on a real database."""

from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from fits import jobs
from materials.models import Organization, Token, User


class Client(APIClient):
    """Paths are relative to /api/v1/."""

    def generic(self, method, path, *args, **kwargs):
        return super().generic(method, path if path.startswith(("/", "http")) else f"/api/v1/{path}", *args, **kwargs)

    def read(self, path, **query):
        response = self.get(path, query)
        assert response.status_code == 200, response.content
        return response.json()

    def ids(self, path, **query):
        return sorted(record["id"] for record in self.read(path, **query)["results"])

    def made(self, path, body):
        response = self.post(path, body)
        assert response.status_code in (200, 201, 202), response.content
        return response.json()

    def edited(self, path, body):
        response = self.patch(path, body)
        assert response.status_code == 200, response.content
        return response.json()

    def upload(self, content, path="curves/", name="test.csv", **fields):
        return self.post(path, {"file": SimpleUploadedFile(name, content), **fields}, format="multipart")

    def curve(self, content, **fields):
        """Upload a file, do the worker's part, and read the curve back."""
        response = self.upload(content, **fields)
        assert response.status_code == 201, response.content
        work()
        return self.read(f"curves/{response.json()['curves'][0]['id']}/")

    def analysis(self, path, body):
        """Request an analysis, do the worker's part, and read it back in the same units."""
        route, _, query = path.partition("?")
        job = self.made(path, body)
        work()
        return self.read(f"{route}{job['id']}/?{query}")


def make_user(organization, role, **fields):
    owner, _ = Organization.objects.get_or_create(name=organization)
    return User.objects.create_user(f"{organization}-{role}".lower(), organization=owner, role=role, **fields)


def client_for(user, **token_fields):
    client = Client()
    client.user = user
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {Token.issue(user=user, **token_fields)[1]}")
    return client


def work():
    """Run every waiting job here, as a worker would. Tests with a real worker use the `service` fixture."""
    while waiting := [
        (model, pk)
        for model in jobs.job_models()
        for pk in model.objects.filter(status="queued").order_by("pk").values_list("pk", flat=True)
    ]:
        for model, pk in waiting:
            jobs.run(model, pk)


def refusal(response, status=400):
    """The first error of a refused request."""
    assert response.status_code == status, response.content
    return response.json()["errors"][0]
