from tests.service import Service
from tests.trials.generated import GeneratedRequests


def test_generated_requests_get_no_500_and_no_answer_that_breaks_the_schema():
    """On an instance of its own, which it fills with nonsense. benchmarks/schema.py is the long run."""
    with Service() as service:
        requests = GeneratedRequests(service)
        requests.run(examples=6)
        assert service.client.get("me/", headers=requests.headers).status_code == 200
    assert requests.failures == {}
    assert {"calc/flexure", "calc/strand"} <= requests.known.keys()
    assert requests.statuses[200] > len(requests.made)
