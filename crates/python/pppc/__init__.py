"""Product codes with precoded polar components: codes, decoders and experiments.

An LLR is ln P(0)/P(1), so a positive value means bit 0.

>>> import pppc
>>> code = pppc.Code({"type": "ebch", "length": 16, "dimension": 11})
>>> word = code.encode([1, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1])
>>> llrs = 4.0 - 8.0 * word
>>> llrs[3] = 1.0
>>> bool((pppc.Decoder(code, "so-scl", list_size=4).decide(llrs) == word).all())
True
"""

from ._codes import ZERO, Code, ProductCode, Structure
from ._convert import Messages
from ._decoders import Conformance, Decoded, Decoder, ProductDecoder, StructureDecoder
from ._definitions import component_decoder, decoding_rule
from ._history import History, history
from ._native import __version__
from ._pictures import Figure, Replay, plot, replay
from ._results import Comparison, Result, Verification, compare, load, merge, run, verify
from ._rules import Words
from ._tuning import Tuned, tune

__all__ = [
    "ZERO",
    "Code",
    "Comparison",
    "Conformance",
    "Decoded",
    "Decoder",
    "Figure",
    "History",
    "Messages",
    "ProductCode",
    "ProductDecoder",
    "Replay",
    "Result",
    "Structure",
    "StructureDecoder",
    "Tuned",
    "Verification",
    "Words",
    "__version__",
    "compare",
    "component_decoder",
    "decoding_rule",
    "history",
    "load",
    "merge",
    "plot",
    "replay",
    "run",
    "tune",
    "verify",
]
