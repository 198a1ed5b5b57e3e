"""What a decoder decides, and which of its decisions are final."""

import numpy as np
import pytest

import pppc

EBCH = {"type": "ebch", "length": 32, "dimension": 21}


@pppc.component_decoder("wrapped-list")
class WrappedList:
    def __init__(self, code):
        self.inner = pppc.Decoder(code, "so-scl", list_size=8)

    def decode(self, llrs, half_iteration):
        return self.inner.decode(llrs)

    def decide(self, llrs):
        return self.inner.decide(llrs)


def alone(*decoders):
    curves = [{"name": f"c{index}", "decoder": each} for index, each in enumerate(decoders)]
    keys = {"name": "m", "kind": "component", "code": EBCH, "stop": {"frames": 5000}}
    return pppc.run({**keys, "ebn0_db": [2], "curves": curves}).points


def test_a_class_with_decide_has_the_counts_of_the_decoder_that_it_wraps():
    points = alone({"type": "so-scl", "list_size": 8}, "wrapped-list")
    built_in, wrapped = points["frame_errors"]
    assert built_in == wrapped and points["undetected_errors"].tolist() == [wrapped] * 2
    code, llrs = pppc.Code(EBCH), np.random.default_rng(1).normal(1, 2, (200, 32))
    expected = pppc.Decoder(code, "so-scl", list_size=8).decide(llrs)
    assert (pppc.Decoder(code, "wrapped-list").decide(llrs) == expected).all()


def test_a_decide_that_breaks_the_contract_is_named():
    @pppc.component_decoder("short-decision")
    class Short(WrappedList):
        def decide(self, llrs):
            return self.inner.decide(llrs)[:, :5]

    @pppc.component_decoder("own-helper")
    class OwnHelper(WrappedList):
        def decide(self, metric, threshold):
            return metric > threshold

    with pytest.raises(ValueError, match="`decide` of `short-decision` must have the shape"):
        pppc.Decoder(pppc.Code(EBCH), "short-decision").decide(np.full((2, 32), 3.0))
    with pytest.warns(UserWarning, match="`decide` of `own-helper` is not called"):
        assert not pppc.Decoder(pppc.Code(EBCH), "own-helper").decide(np.full((2, 32), 3.0)).any()


def test_counted_leaves_out_the_tail_of_a_stream():
    random = np.random.default_rng(1)
    code = pppc.Code({"type": "ebch", "length": 256, "t": 2})
    stairs = pppc.Structure({"type": "staircase", "window": 8, "iterations": 4}, code)
    message = random.integers(0, 2, (100, stairs.message_bits))
    sent = stairs.encode(message)
    llrs = 4.0 - 8.0 * (sent ^ (random.random(sent.shape) < 0.009))
    decoded = pppc.StructureDecoder(stairs, "bdd", scaling="hard").decode(llrs)
    wrong = decoded.message != message
    assert decoded.counted == slice(0, 93)
    assert wrong.any() and not wrong[decoded.counted].any()


@pytest.mark.parametrize("decoder", ["bdd", "anchor", "drsd"])
def test_the_sign_of_a_zero_tells_a_structure_nothing(decoder):
    product = pppc.Structure("product", pppc.Code({"type": "ebch", "length": 16, "t": 1}))
    sent = product.encode(np.random.default_rng(1).integers(0, 2, product.message_bits))
    scaling = {"scaling": "hard"} if decoder == "bdd" else {}
    decoded = pppc.StructureDecoder(product, decoder, **scaling).decode(0.0 * (1.0 - 2.0 * sent))
    assert not decoded.message.any()


@pytest.mark.parametrize("name", ["bdd", "chase-pyndiah", "sc", "map"])
def test_the_sign_of_a_zero_tells_a_component_decoder_nothing(name):
    code = pppc.Code(EBCH)
    erased = 0.0 * (1.0 - 2.0 * code.encode(np.random.default_rng(1).integers(0, 2, (4, 21))))
    decoder = pppc.Decoder(code, name)
    assert (decoder.decide(erased) == decoder.decide(np.abs(erased))).all()
    assert (decoder.messages(erased).values == decoder.messages(np.abs(erased)).values).all()


def test_a_plot_takes_labels_and_refuses_to_be_empty(manifest):
    result = pppc.run(manifest("sc"))
    figure = pppc.plot(result, x_label="SNR & more", y_label={"math": "P_e"})
    assert "xlabel={SNR \\& more}" in figure.tex and "ylabel={$P_e$}" in figure.tex
    with pytest.warns(UserWarning), pytest.raises(ValueError, match="nothing to draw"):
        pppc.plot(result, x="decodings", y="ebn0_db", at={"cer": 1e-9})
