from tests.service import Service
from tests.trials.generated import GeneratedRequests


def test_generated_requests_get_no_500_and_no_answer_that_breaks_the_schema():
    """On an instance of its own, which it fills with nonsense. benchmarks/schema.py is the long run."""
    with Service() as service:
        requests = GeneratedRequests(service)
        requests.run(examples=4)
    assert requests.failures == {}
    assert requests.statuses[200] > len(requests.made)
    assert not requests.statuses[401]
