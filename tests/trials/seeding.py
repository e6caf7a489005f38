"""Run beside an instance: makes an organization with a record behind every route, and prints its token and the ids."""

import json

import django

if __name__ == "__main__":
    django.setup()
    from materials.models import Token
    from tests.accounts import client_for, make_user
    from tests.api.examples import build_examples

    user = make_user("Fuzz", "admin")
    print(json.dumps({"made": build_examples(client_for(user)), "token": Token.issue(user=user)[1]}))
