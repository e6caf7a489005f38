"""JSON in, JSON out."""

import json
from typing import IO, Any

from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser


class JsonParser(JSONParser):
    """Lets NaN through, so that the field which holds it can refuse it by name."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            body = stream.read()
            data = json.loads(body)
            if b"\\ud" in body or b"\\uD" in body or b"\xed" in body or b"\0" in body:
                # Half a surrogate pair could be neither stored nor quoted in an answer.
                json.dumps(data, ensure_ascii=False).encode()
        except (ValueError, RecursionError) as error:
            raise ParseError(f"The body is not valid JSON: {error}.") from error
        return data


class JsonAnswers(DefaultContentNegotiation):
    """A route's answer has one type whatever the Accept header says, so a request for an image gets its error too."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type
