"""Steps B.2 and B.3 of Theorem 7, for any kind of number.

They run as they stand on fractions and symbols, and `kernel.py` compiles the first for floats. They write into
arrays that the caller provides, so that the compiled loop allocates nothing.
"""

from ..base.aliases import Numbers


def cancel_common(row: Numbers, following: Numbers, old: Numbers, new: Numbers) -> int:
    """Step B.2: cancel the values common to two interlacing rows, from the last index back.

    The indices that remain, I_n and J_n, go to the start of `old` and `new`. Returns their number R_n.
    The paper's definition of J_n has λ(n;m) where λ(n+1;m) is meant.
    """
    i = j = len(row) - 1
    olds = news = 0
    while j >= 0:
        if i >= 0 and row[i] == following[j]:
            i -= 1
            j -= 1
        elif i >= 0 and row[i] < following[j]:
            old[olds] = i
            olds += 1
            i -= 1
        else:
            new[news] = j
            news += 1
            j -= 1
    for r in range(olds // 2):
        old[r], old[olds - 1 - r] = old[olds - 1 - r], old[r]
        new[r], new[olds - 1 - r] = new[olds - 1 - r], new[r]
    return olds


def residues(poles: Numbers, zeros: Numbers, count: int, out: Numbers) -> None:
    """Step B.3: out[r] = Π_s (zeros[s] − poles[r]) / Π_{s≠r} (poles[s] − poles[r]).

    With β and γ the values left in the two rows, residues(β, γ) is v² and residues(γ, β) is −w². Taking
    the product one ratio at a time keeps it in range, where two long products would overflow.
    """
    for r in range(count):
        out[r] = 1
    for s in range(count):
        pole = poles[s]
        zero = zeros[s]
        for r in range(count):
            gap = pole - poles[r]
            out[r] *= (zero - poles[r]) / (gap if r != s else 1)
