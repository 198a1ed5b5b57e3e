"""Run with `pytest`, or with `python test_decoder.py`."""

import decoder  # noqa: F401

import pppc


def test_it_conforms():
    code = pppc.Code({"type": "ebch", "length": 16, "dimension": 11})
    report = pppc.Decoder(code, "min-sum", iterations=3).check_conformance()
    assert report.faults == []
    assert report.warnings == []
    distance, usual = report.distance_from_map, report.usual_distance_from_map
    print(f"It conforms. Its mean distance from MAP is {distance:.2f}, and {usual:.2f} is usual.")


if __name__ == "__main__":
    test_it_conforms()
