"""Codes and built-in decoders on the user's arrays."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import pppc

HAMMING = {"type": "ebch", "length": 16, "dimension": 11}
CODE = pppc.Code(HAMMING)
DECODERS = ["sc", "scl", "so-scl", "escl", "chase-pyndiah", "sogrand", "map", "osd"]


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def small_decoder(name):
    # A setting may be a number of numpy's.
    settings = {"list_size": np.int64(2)} if "scl" in name else {}
    return pppc.Decoder(CODE, name, **settings)


@pytest.fixture
def messages(random):
    return random.integers(0, 2, (30, 11))


@pytest.fixture
def whole_llrs(random):
    """More words than one chunk holds, with LLRs that every type of number holds exactly."""
    return random.integers(-9, 10, (1100, 16))


@pytest.fixture
def pair_file():
    """A file with two codes, whose product has 4 rows of 16 bits."""
    columns = {"type": "rm", "length": 4, "order": 1}
    Path("pair.yaml").write_text(repr({"rows": HAMMING, "columns": columns}))
    return "pair.yaml"


def test_encoding_is_the_product_with_the_generator_matrix(messages):
    assert (CODE.encode(messages) == messages @ CODE.generator_matrix % 2).all()


def test_codewords_pass_the_parity_checks(messages):
    syndromes = CODE.encode(messages) @ CODE.parity_check_matrix.T % 2
    assert not syndromes.any()


def test_a_codeword_shows_its_message_in_the_information_set(messages):
    assert (CODE.encode(messages)[:, CODE.information_set] == messages).all()


def test_a_pickled_code_encodes_truth_values_as_the_original_encodes_bits(messages):
    assert (pickled(CODE).encode(messages.astype(bool)) == CODE.encode(messages)).all()


@pytest.mark.parametrize("name", DECODERS)
def test_every_form_of_an_array_gives_the_same(name, whole_llrs):
    singles = whole_llrs.astype(np.float32)
    dtypes = ["i1", "i8", "f2", "f8", ">f4", np.longdouble]
    forms = {str(dtype): whole_llrs.astype(dtype) for dtype in dtypes}
    forms["list"] = whole_llrs.tolist()
    forms["by columns"] = np.asfortranarray(singles)
    forms["strided"] = whole_llrs.repeat(2, axis=1)[:, ::2]
    forms["unaligned"] = np.frombuffer(b"x" + singles.tobytes(), "f4", offset=1).reshape(-1, 16)

    decoder = small_decoder(name)
    expected = decoder.decode(singles, beta=0.5)
    for form, llrs in forms.items():
        assert (decoder.decode(llrs, beta=0.5) == expected).all(), form


@pytest.mark.parametrize("name", DECODERS)
def test_one_word_gives_the_same_as_in_a_batch(name, whole_llrs):
    decoder = small_decoder(name)
    batch = decoder.decode(whole_llrs.astype(np.float32), beta=0.5)
    assert (decoder.decode(whole_llrs[1050], beta=0.5) == batch[1050]).all()


@pytest.mark.parametrize("name", DECODERS)
def test_an_empty_batch_gives_an_empty_batch(name):
    assert small_decoder(name).decode(np.empty((0, 16))).shape == (0, 16)


def test_doubles_decode_like_their_singles(random):
    llrs = random.normal(2, 2, (3000, 16))
    llrs[2000, 5] = 1e300
    with np.errstate(over="ignore"):
        singles = llrs.astype(np.float32)

    decoder = pppc.Decoder(CODE, "so-scl", list_size=4)
    assert decoder.decode(llrs).dtype == np.float32
    assert (decoder.decode(llrs) == decoder.decode(singles)).all()
    assert (decoder.decide(llrs[::2]) == decoder.decide(singles[::2])).all()


@pytest.mark.parametrize(
    ("llrs", "cause"),
    [
        (np.ones((16, 5)), r"\(n, 16\), not \(16, 5\); are they transposed"),
        ([[1] * 16, [1]], "equal length"),
        (np.ones(16, complex), "complex"),
    ],
    ids=["transposed", "ragged", "complex"],
)
def test_llrs_of_a_wrong_shape_or_type_are_refused_with_the_cause(llrs, cause):
    with pytest.raises(ValueError, match=cause):
        pppc.Decoder(CODE, "sc").decode(llrs)


def test_a_nan_is_named_by_its_place_in_the_whole_array():
    llrs = np.ones((2000, 16))
    llrs[1500, 3] = np.nan
    with pytest.raises(ValueError, match="position 3 of word 1500 is NaN"):
        pppc.Decoder(CODE, "sc").decode(llrs)


@pytest.mark.parametrize("value", [0.5, 256])
def test_a_message_that_is_not_bits_is_refused(value):
    with pytest.raises(ValueError, match=f"one is {value}"):
        CODE.encode([value] * 11)


def test_a_misspelt_setting_gets_a_suggestion():
    with pytest.raises(ValueError, match="did you mean `list_size`"):
        pppc.Decoder(CODE, "scl", list_sise=2)


def test_an_impossible_dimension_is_refused_with_the_nearest():
    with pytest.raises(ValueError, match="nearest"):
        pppc.Code({**HAMMING, "dimension": 10})


def test_a_decoder_refuses_factors_that_need_training():
    with pytest.raises(ValueError, match="needs training"):
        pppc.ProductDecoder(CODE, "sc", scaling="gmi")


@pytest.mark.parametrize("not_a_code", [None, 3, [HAMMING]])
def test_what_is_not_a_code_raises_type_error(not_a_code):
    with pytest.raises(TypeError):
        pppc.ProductCode(not_a_code)
    with pytest.raises(TypeError):
        pppc.Decoder(not_a_code, "map")


def test_a_code_of_rate_one_gets_a_warning():
    with pytest.warns(match="rate 1"):
        pppc.Code({"type": "polar", "length": 8, "frozen": []})


def test_outputs_that_are_bare_signs_get_a_warning():
    with pytest.warns(match="bare signs"):
        pppc.Decoder(CODE, "chase-pyndiah", p=1).decode(np.ones(16))


def test_llrs_that_wrapped_around_as_unsigned_bits_get_a_warning():
    wrapped_around = 1 - 2 * CODE.encode([1] * 11)
    with pytest.warns(UserWarning, match=r"1 - 2 \* bits"):
        pppc.Decoder(HAMMING, "map").decide(wrapped_around)


def test_a_sparse_matrix_gives_a_code():
    class Sparse:
        def toarray(self):
            return np.array([[1, 1, 0], [0, 1, 1]])

    assert pppc.Code({"type": "linear", "parity_check": Sparse()}).dimension == 1


def test_a_product_of_unequal_codes_brings_its_messages_back(random):
    product = pppc.ProductCode(CODE, pppc.Code({"type": "rm", "length": 8, "order": 1}))
    messages = random.integers(0, 2, (20, 4, 11))
    words = product.encode(messages)
    llrs = (1.0 - 2.0 * words) * 4 + random.normal(0, 2.5, words.shape)
    assert ((llrs < 0) != words).any()

    decoders = {"rows": "map", "columns": {"type": "so-scl", "list_size": 4}}
    decoded = pppc.ProductDecoder(product, decoders, scaling=[0.9, 0.7]).decode(llrs)
    assert decoded.is_codeword.all()
    assert (decoded.bits == words).all()
    assert (decoded.message == messages).all()


def test_a_product_is_read_from_a_file_with_a_pair_of_codes(pair_file):
    assert pppc.ProductCode(pair_file).shape == (4, 16)


def test_one_half_iteration_adds_the_extrinsic_llrs_of_the_rows(pair_file, random):
    llrs = random.normal(3, 2, (4, 16))
    decoded = pppc.ProductDecoder(pair_file, "map", scaling=1, half_iterations=1).decode(llrs)
    extrinsic = pppc.Decoder(HAMMING, "map").decode(llrs)
    assert np.allclose(decoded.llrs, llrs + extrinsic, atol=1e-4)


def test_a_pickled_component_decoder_decodes_the_same(random):
    llrs = random.normal(3, 2, (4, 16))
    decoder = pppc.Decoder(HAMMING, "map")
    assert (pickled(decoder).decode(llrs) == decoder.decode(llrs)).all()


def test_a_pickled_product_decoder_decodes_the_same(pair_file, random):
    llrs = random.normal(3, 2, (4, 16))
    decoder = pppc.ProductDecoder(pair_file, "map", scaling=0.8)
    assert (pickled(decoder).decode(llrs).llrs == decoder.decode(llrs).llrs).all()


def decode_saved(array):
    """Saves LLRs with numpy, and runs `pppc decode` on the file."""
    Path("code.yaml").write_text("{type: ebch, length: 16, dimension: 11}")
    np.save("llrs.npy", array)
    flags = ["--code", "code.yaml", "--decoder", "map", "llrs.npy"]
    line = [sys.executable, "-m", "pppc", "decode", *flags]
    return subprocess.run(line, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("spoil", "advice", "follow_advice"),
    [
        (lambda llrs: llrs.astype(complex), "`array.real`", lambda array: array.real),
        (lambda llrs: llrs.astype(object), "`array.astype(float)`", lambda a: a.astype(float)),
        (lambda llrs: llrs.astype(str), "`array.astype(float)`", lambda a: a.astype(float)),
        (lambda llrs: llrs.T, "transposed", lambda array: array.T),
        (lambda llrs: llrs.ravel(), "rows of 16", lambda array: array.reshape(-1, 16)),
    ],
    ids=["complex", "objects", "text", "transposed", "flat"],
)
def test_the_advice_on_a_saved_array_keeps_its_values(spoil, advice, follow_advice):
    llrs = np.random.default_rng(2).normal(2, 2, (3, 16))
    expected = decode_saved(llrs).stdout
    assert expected

    spoilt = spoil(llrs)
    assert advice in decode_saved(spoilt).stderr
    assert decode_saved(follow_advice(spoilt)).stdout == expected
