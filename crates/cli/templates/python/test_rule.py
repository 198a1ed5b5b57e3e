"""Run with `pytest`, or with `python test_rule.py`."""

import rule  # noqa: F401

import pppc


def test_it_conforms():
    code = pppc.Code({"type": "ebch", "length": 64, "t": 2})
    assert pppc.Decoder(code, "cautious", reliable=5).check_conformance().faults == []
    print("It conforms.")


if __name__ == "__main__":
    test_it_conforms()
