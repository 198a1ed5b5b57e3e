"""Codes and built-in decoders on the user's arrays."""

import doctest
import pickle
import subprocess
import sys

import numpy as np
import pytest

import pppc

CODE = pppc.Code({"type": "ebch", "length": 16, "dimension": 11})
RANDOM = np.random.default_rng(1)


@pytest.mark.parametrize("module", ["", "._codes", "._decoders", "._definitions", "._results"])
def test_the_examples_in_the_docstrings_hold(module):
    failed, tried = doctest.testmod(__import__("pppc" + module, fromlist=["_"]))
    assert tried and not failed


def test_encoding_is_the_product_with_the_generator_matrix():
    messages = RANDOM.integers(0, 2, (30, 11))
    words = CODE.encode(messages)
    assert (words == messages @ CODE.generator_matrix % 2).all()
    assert not (words @ CODE.parity_check_matrix.T % 2).any()
    assert (words[:, CODE.information_set] == messages).all()
    assert (pickle.loads(pickle.dumps(CODE)).encode(messages.astype(bool)) == words).all()


@pytest.mark.parametrize("name", ["sc", "scl", "so-scl", "escl", "chase-pyndiah", "sogrand", "map"])
def test_every_form_of_an_array_gives_the_same(name):
    decoder = pppc.Decoder(CODE, name, **({"list_size": np.int64(2)} if "scl" in name else {}))
    llrs = RANDOM.integers(-9, 10, (1100, 16))
    expected = decoder.decode(llrs.astype(np.float32), beta=0.5)
    unaligned = np.frombuffer(b"x" + llrs.astype("f4").tobytes(), "f4", offset=1).reshape(-1, 16)
    forms = [llrs.astype(kind) for kind in ["i1", "i8", "f2", "f8", ">f4", np.longdouble]]
    forms += [llrs.tolist(), np.asfortranarray(llrs, "f4"), llrs.repeat(2, 1)[:, ::2], unaligned]
    assert all((decoder.decode(form, beta=0.5) == expected).all() for form in forms)
    assert (decoder.decode(llrs[1050], beta=0.5) == expected[1050]).all()
    assert decoder.decode(np.empty((0, 16))).shape == (0, 16)


def test_bad_input_raises_value_error_with_the_cause():
    decode, with_nan = pppc.Decoder(CODE, "sc").decode, np.ones((2000, 16))
    with_nan[1500, 3] = np.nan
    for call, cause in [
        (lambda: decode(np.ones((16, 5))), r"\(n, 16\), not \(16, 5\); are they transposed"),
        (lambda: decode(with_nan), "position 3 of word 1500 is NaN"),
        (lambda: decode([[1] * 16, [1]]), "equal length"),
        (lambda: decode(np.ones(16, complex)), "complex"),
        (lambda: CODE.encode([0.5] * 11), "one is 0.5"),
        (lambda: CODE.encode([256] * 11), "one is 256"),
        (lambda: pppc.Decoder(CODE, "scl", list_sise=2), "did you mean `list_size`"),
        (lambda: pppc.Code({"type": "ebch", "length": 16, "dimension": 10}), "nearest"),
        (lambda: pppc.ProductDecoder(CODE, "sc", scaling="gmi"), "needs training"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_doubts_arrive_as_warnings():
    with pytest.warns(match="rate 1"):
        pppc.Code({"type": "polar", "length": 8, "frozen": []})
    with pytest.warns(match="bare signs"):
        pppc.Decoder(CODE, "chase-pyndiah", p=1).decode(np.ones(16))


def test_a_product_of_unequal_codes_brings_its_messages_back():
    product = pppc.ProductCode(CODE, pppc.Code({"type": "rm", "length": 8, "order": 1}))
    messages = RANDOM.integers(0, 2, (20, 4, 11))
    words = product.encode(messages)
    llrs = (1.0 - 2.0 * words) * 4 + RANDOM.normal(0, 2.5, words.shape)
    decoders = {"rows": "map", "columns": {"type": "so-scl", "list_size": 4}}
    decoded = pppc.ProductDecoder(product, decoders, scaling=[0.9, 0.7]).decode(llrs)
    assert ((llrs < 0) != words).any() and decoded.is_codeword.all()
    assert (decoded.bits == words).all() and (decoded.message == messages).all()


def test_doubles_decode_like_their_singles():
    llrs = np.random.default_rng(1).normal(2, 2, (3000, 16))
    llrs[2000, 5] = 1e300
    decoder = pppc.Decoder(CODE, "so-scl", list_size=4)
    with np.errstate(over="ignore"):
        singles = llrs.astype(np.float32)
    assert decoder.decode(llrs).dtype == np.float32
    assert (decoder.decode(llrs) == decoder.decode(singles)).all()
    assert (decoder.decide(llrs[::2]) == decoder.decide(singles[::2])).all()


@pytest.mark.parametrize(
    "saved, advice, follow",
    [
        (lambda llrs: llrs.astype(complex), "`array.real`", lambda array: array.real),
        (lambda llrs: llrs.astype(object), "`array.astype(float)`", lambda a: a.astype(float)),
        (lambda llrs: llrs.astype(str), "`array.astype(float)`", lambda a: a.astype(float)),
        (lambda llrs: llrs.T, "transposed", lambda array: array.T),
        (lambda llrs: llrs.ravel(), "rows of 16", lambda array: array.reshape(-1, 16)),
    ],
)
def test_the_advice_on_a_saved_array_keeps_its_values(saved, advice, follow, tmp_path):
    def decode(array):
        np.save(tmp_path / "llrs.npy", array)
        flags = ["--code", "code.yaml", "--decoder", "map", "llrs.npy"]
        command = [sys.executable, "-m", "pppc", "decode", *flags]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    (tmp_path / "code.yaml").write_text("{type: ebch, length: 16, dimension: 11}")
    llrs = np.random.default_rng(2).normal(2, 2, (3, 16))
    assert advice in decode(saved(llrs)).stderr
    expected = decode(llrs).stdout
    assert expected and decode(follow(saved(llrs))).stdout == expected
