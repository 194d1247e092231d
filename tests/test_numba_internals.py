"""Each test fails if a new Numba changes something that kernels/numba_internals.py relies on."""

import gc
import inspect
import re
import runpy

import numba
import numpy as np
import pytest
from conftest import ROOT
from numba.extending import is_jitted

from fjsp.solver.kernels import numba_internals
from fjsp.solver.kernels.jit import Int, Ints, Row, inline, kernel, shared
from fjsp.solver.kernels.primitives import copy, leading_zeros, trailing_zeros

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


def tail(values):
    return values[1:]


def test_reference_counting_can_be_turned_off():
    def first(values):
        return values[0]

    def counts_references(**options):
        compiled = numba.njit((Ints,), **options)(first)
        return re.search(r"call .*@NRT_(in|de)cref", compiled.inspect_llvm((Ints,)))

    assert counts_references()
    assert not counts_references(**numba_internals.NO_REFERENCE_COUNTING)


@pytest.mark.parametrize("mark, is_copied", [(inline, True), (shared, False)])
def test_a_large_piece_is_copied_into_its_caller_only_if_it_is_inline(mark, is_copied):
    @mark
    def large_piece(values):
        for step in range(1, len(values)):
            for place in range(step, len(values)):
                values[place] += values[place - step] // (values[0] + step)
        for place in range(len(values)):
            values[place] ^= place
        for place in range(len(values)):
            values[0] += values[place] ** place

    @numba.njit((Ints, Ints))
    def caller(values, others):
        large_piece(values)
        large_piece(others)

    calls = re.findall(r"call .*@\S*large_piece[A-Z]\S*\(", caller.inspect_llvm((Ints, Ints)))
    assert (not calls) == is_copied


def test_a_kernel_is_called_without_the_dispatcher_and_outlives_it():
    def plus_one(number):
        return number + 1

    compiled = numba_internals.entry_point(numba.njit((Int,))(plus_one), (Int,))
    gc.collect()
    assert inspect.isbuiltin(compiled) and not is_jitted(compiled)
    assert compiled(41) == 42


def test_compiled_code_is_cached_in_the_given_folder_and_the_setting_is_put_back(tmp_path):
    before = numba.config.CACHE_DIR
    first = numba_internals.dispatcher_cached_in(tmp_path, tail, {})
    # Compiling makes Numba reread NUMBA_CACHE_DIR, which other tests change, so check this first.
    assert before == numba.config.CACHE_DIR
    first.compile((Ints,))
    loaded = numba_internals.dispatcher_cached_in(tmp_path, tail, {})
    loaded.compile((Ints,))
    assert loaded.stats.cache_hits and loaded.stats.cache_path.startswith(str(tmp_path))


def test_no_other_place_stands_in_for_a_folder_that_cannot_be_written(tmp_path):
    (tmp_path / "a file").touch()
    with pytest.raises(OSError, match="cannot write to"):
        numba_internals.dispatcher_cached_in(tmp_path / "a file" / "cache", tail, {})


@pytest.mark.parametrize("allocation", ["genes.copy()[0]", "doubled(genes)"])
def test_a_kernel_that_makes_an_array_gets_one_line(allocation, tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(
        "from fjsp.solver.kernels.jit import Row, inline, kernel\n"
        "@inline\ndef doubled(genes):\n    return (genes + genes)[0]\n"
        f"@kernel(Row)\ndef twice(genes):\n    return {allocation}\n"
    )
    with pytest.raises(TypeError, match=r"^the kernel twice, [^\n]* makes a new array[^\n]*$"):
        runpy.run_path(file)


def test_another_error_in_a_kernel_is_not_taken_for_an_allocation():
    def misspelt(genes):
        return genes.lenght

    with pytest.raises(numba.TypingError, match="lenght"):
        kernel(Row)(misspelt)


def test_our_intrinsics_count_zeros_and_copy():
    @numba.njit
    def zeros_around(word):
        return leading_zeros(word), trailing_zeros(word)

    @numba.njit
    def copy_into(target, source):
        copy(target, source)

    words = np.array([0, 1, 0b1100, 2**63], np.uint64)
    assert [zeros_around(word) for word in words] == [(64, 64), (63, 0), (60, 2), (0, 63)]

    target = np.zeros(4, np.uint16)
    copy_into(target, np.array([7, 8, 9], np.uint16))
    assert target.tolist() == [7, 8, 9, 0]
    with pytest.raises(numba.TypingError):
        copy_into(target, np.zeros(4, np.int64))


def test_no_other_module_uses_numbas_internals():
    internal = re.compile(r"numba\.(core|cpython|np)\b|\b_nrt\b|forceinline|get_overload|_wrapper=")
    sources = (ROOT / "src/fjsp").rglob("*.py")
    users = [source.name for source in sources if internal.search(source.read_text("utf-8"))]
    assert users == ["numba_internals.py"]
