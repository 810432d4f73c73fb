"""Docstrings write formulas in plain signs, which read well in a terminal. The site gets them as TeX."""

import re

WHOLE = {
    "√((N − M) / (M (N − 1)))": r"\sqrt{(N - M) / (M (N - 1))}",
    "|⟨f_i, f_j⟩| / (‖f_i‖ ‖f_j‖)": r"|\langle f_i, f_j\rangle| / (\|f_i\| \|f_j\|)",
    "Σ |⟨f_i, f_j⟩|^p": r"\sum |\langle f_i, f_j\rangle|^p",
    "‖f_n‖²": r"\|f_n\|^2",
    "Σ w_j P_j": r"\sum w_j P_j",
    "(λ_i − λ_j)/(j − i)": r"(\lambda_i - \lambda_j)/(j - i)",
    "σ_max/σ_min": r"\sigma_{\max}/\sigma_{\min}",
    "1 / Σ weights²": r"1 / \sum \text{weights}^2",
    "Σ coefficients[entry]·λ(entry)": r"\sum \text{coefficients[entry]} \cdot \lambda(\text{entry})",
    "C(N, k)": r"\binom{N}{k}",
    "⟨f(n+1), u⟩⟨u, f(n)⟩": r"\langle f_{n+1}, u\rangle \langle u, f_n\rangle",
    "√K": r"\sqrt{K}",
}
"""The formulas that are more than one letter with an index. A test finds any that are missing here."""

WITH_AN_INDEX = r"\b[A-Za-z]_(?:[a-z0-9]\b|\{[^}]+\})"


def in_tex(prose):
    """Code in backticks stays as it is, and so does a line that only names arguments."""

    def marked(match):
        if match["kept"]:
            return match[0]
        return "$" + WHOLE.get(match[0], match[0].replace("−", "-")) + "$"

    formula = "|".join([*map(re.escape, WHOLE), WITH_AN_INDEX])
    return re.sub(rf"(?P<kept>`[^`]*`|^\w+(?:, \w+)*$)|{formula}", marked, prose, flags=re.MULTILINE)
